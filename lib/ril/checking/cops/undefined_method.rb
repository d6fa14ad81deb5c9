# frozen_string_literal: true

module RIL
  module Cops
    # Reports a call of a method that the receiver does not have. It is off by default, since it loads the project.
    #
    # Such a call raises `NoMethodError`. The cop speaks when it knows every class that the receiver may have, in the
    # project, in its libraries or in Ruby's core, and none of them has the method. It is silent about an
    # [open class](libraries.md#open-classes), about a method that the code tests for or rescues, and about `nil`.
    #
    # Where a class may have a few more methods than it shows, as from a macro, or the receiver may be of other classes
    # too, the cop reports only a misspelling: a name that stands nowhere else in the project or its libraries, and is
    # one letter away from a method that the receiver has.
    #
    #     class Kettle
    #       def boil = :hot
    #     end
    #     Kettle.new.boyl # offense
    class UndefinedMethod < Cop
      include Internal::CallCheck

      MSG = "Undefined method `%<name>s` for %<receivers>s."
      # What libraries give to every object. A name in capitals is a conversion such as `URI`, or a constant.
      LENT = /\A(?:[A-Z]|(?:to_json|as_json|to_yaml|to_param|to_query|pretty_\w+|pp|y|jj?|gem|blank\?|present\?|
               presence(?:_in)?|try!?|in\?|deep_dup|duplicable\?|instance_values|instance_variable_names|acts_like\?|
               html_safe\?|with(?:_options)?|to_set|debugger|byebug|pry)\z)/x
      # The same for RSpec, Minitest, Mocha, RR and FlexMock, which a test may use without requiring them.
      LENT_BY_TESTS = /\A(?:should(?:_not)?(?:_receive)?|(?:un)?stub|stub!|stubs|stub_chain|stub_any_instance|expects|
                        any_instance|as_null_object|null_object\?|received_message\?|(?:must|wont)_\w+|mocha\w*|
                        reset_mocha|flexmock\w*|describe|context|exist|shared_(?:examples(?:_for)?|context))\z/x
      # It is a block's parameter since Ruby 3.4, and a project need not say which Ruby it is for.
      IT = "it"
      ANCESTORS_OF_ALL = %w[Class Module Object Kernel BasicObject].freeze
      private_constant :LENT, :LENT_BY_TESTS, :IT, :ANCESTORS_OF_ALL

      private

      def message_for(mistake)
        name = mistake.name
        return if mistake.complaint || lent?(name) || compiled?(mistake)

        message = format(MSG, name:, receivers: mistake.receivers.join(" | "))
        mistake.suggestion ? "#{message} Did you mean `#{mistake.suggestion}`?" : message
      end

      def lent?(name) = name == IT || LENT.match?(name) || LENT_BY_TESTS.match?(name)

      # By Ruby itself, or by an extension for one of Ruby's own classes.
      def compiled?(mistake)
        return true if Internal::CoreMethods.any?(mistake.core_ancestors, mistake.name)

        is_core = mistake.core_ancestors.any? { |ancestor| !ANCESTORS_OF_ALL.include?(ancestor.name) }
        is_core && Internal::Store.of(project).libraries.compiled_method?(mistake.name)
      end
    end
  end
end
