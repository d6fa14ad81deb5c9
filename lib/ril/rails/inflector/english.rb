# frozen_string_literal: true

module RIL
  module Internal
    module Rails
      class Inflector
        # The English that Rails knows from the start. It is not always right ("cafe" gives "caves"), but it names the
        # tables.
        module English
          # A rule that swaps one of the +endings+ for +replacement+ behind one of the +stems+. Both are lists of
          # patterns.
          def self.swap(stems, endings, replacement)
            [/(?:#{stems.join("|")})\K(?:#{endings.join("|")})\z/i, replacement].freeze
          end
          private_class_method :swap

          ANY = [""].freeze
          HISSING = %w[ch sh ss x].freeze
          CONSONANT = %w[qu [^aeiouy]].freeze

          UNCOUNTABLE = %w[equipment fish information jeans money police rice series sheep species].freeze

          IRREGULAR = {
            "child" => "children", "man" => "men", "move" => "moves", "person" => "people", "sex" => "sexes",
            "zombie" => "zombies"
          }.freeze

          # The first rule that fits applies.
          TO_PLURAL = [
            swap(%w[quiz], ANY, "zes"),
            swap(%w[^oxen], ANY, ""),
            swap(%w[^ox], ANY, "en"),
            swap(%w[^l ^m], %w[ice ouse], "ice"),
            swap(%w[ind matr vert], %w[ex ix], "ices"),
            swap(HISSING + %w[alias status], ANY, "es"),
            swap(CONSONANT, %w[y], "ies"),
            swap(%w[l r], %w[f], "ves"),
            swap(%w[[^f]], %w[fe], "ves"),
            swap(ANY, %w[sis], "ses"),
            swap(%w[i t], %w[a um], "a"),
            swap(%w[buffal tomat], %w[o], "oes"),
            swap(%w[bu], %w[s], "ses"),
            swap(%w[octop vir], %w[i us], "i"),
            swap(%w[^ax ^test], %w[is], "es"),
            swap(ANY, %w[s?], "s")
          ].freeze

          TO_SINGULAR = [
            swap(%w[database hive shoe tive], %w[s], ""),
            swap(%w[quiz], %w[zes], ""),
            swap(%w[matr], %w[ices], "ix"),
            swap(%w[ind vert], %w[ices], "ex"),
            # Whatever follows, "oxen" at the start of a name is taken as the plural.
            [/\Aox\Ken/i, ""].freeze,
            swap(%w[alias bus status], ["es", ""], ""),
            swap(%w[octop vir], %w[i us], "us"),
            swap(%w[^a], %w[xes xis], "xis"),
            swap(%w[cris test], %w[es is], "is"),
            swap(%w[^l ^m], %w[ice], "ouse"),
            swap(HISSING + %w[o], %w[es], ""),
            swap(%w[m], %w[ovies], "ovie"),
            swap(%w[s], %w[eries], "eries"),
            swap(CONSONANT, %w[ies], "y"),
            swap(%w[l r], %w[ves], "f"),
            swap(%w[[^f]], %w[ves], "fe"),
            swap(%w[analy ba diagno parenthe progno synop the], %w[ses sis], "sis"),
            swap(%w[i t], %w[a], "um"),
            swap(%w[n], %w[ews], "ews"),
            swap(%w[ss], ANY, ""),
            swap(ANY, %w[s], "")
          ].freeze
        end
      end
    end
  end
end
