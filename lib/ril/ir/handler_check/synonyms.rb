# frozen_string_literal: true

module RIL
  module Internal
    class HandlerCheck
      # What the parser gem, RuboCop and Prism call the code that becomes each of our kinds.
      module Synonyms
        PRISM_WRITES = %w[local_variable instance_variable class_variable global_variable constant constant_path]
                       .product(%w[write and_write or_write operator_write]).map { |parts| parts.join("_") }.freeze
        # The right side of an assignment may be a call, which then writes the variable itself.
        ASSIGNMENTS = (%w[lvasgn ivasgn cvasgn gvasgn casgn op_asgn or_asgn and_asgn] + PRISM_WRITES).freeze
        BY_KIND = {
          program: %w[new_investigation investigation_end],
          main: %w[program],
          assign: ASSIGNMENTS,
          call: ASSIGNMENTS + %w[send csend index indexasgn not xstr x_string interpolated_x_string match_with_lvasgn
                                 match_write match_current_line match_last_line interpolated_match_last_line
                                 call_target call_and_write call_or_write call_operator_write
                                 index_target index_and_write index_or_write index_operator_write],
          destructure: %w[masgn multi_write],
          super: %w[zsuper forwarding_super],
          block: %w[numblock itblock any_block shadowarg block_local_variable],
          if: %w[unless else and or case if_guard unless_guard],
          when: %w[case],
          match: %w[case_match in_match match_pattern match_pattern_p match_predicate match_required],
          in: %w[in_pattern],
          while: %w[until while_post until_post],
          begin: %w[kwbegin ensure rescue_modifier],
          rescue: %w[resbody],
          def: %w[defs any_def],
          class_def: %w[class],
          module_def: %w[module],
          singleton_class_def: %w[sclass singleton_class],
          alias: %w[alias_method alias_global_variable],
          defined: %w[defined?],
          flip_flop: %w[iflipflop eflipflop],
          begin_block: %w[preexe pre_execution],
          end_block: %w[postexe post_execution],
          local: %w[lvar local_variable local_variable_read local_variable_target it_local_variable_read],
          instance_variable: %w[ivar instance_variable_read instance_variable_target],
          class_variable: %w[cvar class_variable_read class_variable_target],
          global_variable: %w[gvar nth_ref back_ref global_variable_read global_variable_target back_reference_read
                              numbered_reference_read],
          constant: %w[const cbase constant_read constant_path constant_target constant_path_target],
          self_value: %w[self],
          literal: %w[nil true false int integer float rational complex imaginary str string sym symbol
                      __FILE__ __LINE__ __ENCODING__ source_file source_line source_encoding],
          interpolation: %w[dstr dsym interpolated_string interpolated_symbol embedded_statements embedded_variable],
          regexp_literal: %w[regexp regopt regular_expression interpolated_regular_expression],
          array_literal: %w[array],
          hash_literal: %w[hash],
          range_literal: %w[irange erange range],
          array_pattern: %w[find_pattern array_pattern_with_tail const_pattern],
          hash_pattern: %w[match_nil_pattern const_pattern],
          alternative_pattern: %w[match_alt alternation_pattern],
          capture_pattern: %w[match_as match_var],
          value_pattern: %w[pin pinned_variable pinned_expression],
          parameter: %w[args arg optarg restarg kwarg kwoptarg kwrestarg kwnilarg blockarg procarg0 forward_arg
                        forward_args parameters block_parameters numbered_parameters it_parameters required_parameter
                        optional_parameter rest_parameter required_keyword_parameter optional_keyword_parameter
                        keyword_rest_parameter no_keywords_parameter block_parameter no_block_parameter
                        forwarding_parameter],
          targets: %w[mlhs multi_target],
          keywords: %w[kwargs keyword_hash],
          pair: %w[assoc],
          splat: %w[match_rest forwarded_args forwarded_restarg forwarding_arguments],
          double_splat: %w[kwsplat assoc_splat forwarded_kwrestarg],
          block_pass: %w[block_argument]
        }.freeze

        def self.names = BY_KIND.values.flatten.uniq

        # Our names for one of theirs.
        def self.of(name) = BY_KIND.select { |_kind, names| names.include?(name) }.keys.map(&:to_s)
      end
    end
  end
end
