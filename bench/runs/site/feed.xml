---
permalink: /feed.xml
---
<feed updated="{{ site.time | date_to_xmlschema }}">
{% for post in site.posts limit: 3 %}
  <entry date="{{ post.date | date_to_rfc822 }}" href="{{ post.url | absolute_url }}">{{ post.content | xml_escape }}</entry>
{% endfor %}
</feed>
