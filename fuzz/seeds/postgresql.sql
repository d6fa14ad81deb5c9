\restrict key
CREATE TYPE public.mood AS ENUM ('calm', 'busy');
CREATE DOMAIN public.price AS numeric(8,2);
CREATE FUNCTION touch() RETURNS void AS $body$ BEGIN; END $body$;
-- Name: shops
CREATE UNLOGGED TABLE public.shops (
    id bigint NOT NULL,
    "größe" character varying(3)[] DEFAULT '{}'::character varying[],
    mood public.mood,
    opened timestamp(6) without time zone NOT NULL,
    rent public.price CHECK (rent IS NOT NULL),
    CONSTRAINT positive CHECK ((id > 0))
);
CREATE TABLE audit.stalls (LIKE public.shops, note text) INHERITS (public.shops);
ALTER TABLE ONLY public.shops ADD CONSTRAINT shops_pkey PRIMARY KEY (id, opened);
ALTER TABLE shops ADD COLUMN town text, DROP COLUMN mood;
