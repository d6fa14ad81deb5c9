# frozen_string_literal: true

module RIL
  module Internal
    # Remembers what macros have asked, and on behalf of which files. After an edit it tells which of those files got an
    # answer that no longer holds.
    class Dependencies
      # +readers+ are keys of files, and the questions whose answers were worked out from this one.
      Answer = Struct.new(:work, :readers, :value, :known)

      def initialize
        @answers = {}
      end

      # What is asked within the block counts for the file of the key.
      def on_behalf_of(reader)
        outer = @reader
        @reader = reader
        yield
      ensure
        @reader = outer
      end

      # A question is an Array that starts with its kind.
      def ask(question, &work)
        answer = @answers[question] ||= Answer.new(work, Set[])
        answer.readers << @reader if @reader
        answer.known ? answer.value : work_out(question, answer)
      end

      def questions = @answers.keys

      def clear = @answers.clear

      # Asks these again, and all that rests on one whose answer has changed. Gives the keys of the files that do.
      def recheck(questions)
        changed = changed_among(questions.select { |question| @answers.key?(question) })
        # Most edits change nothing that is read straight off the file, and then what rests on that need not be asked.
        derived = changed_among(changed.flat_map { |question| @answers[question].readers.grep(Array) }.uniq)
        (changed + derived + changed_above(derived)).flat_map { |question| @answers[question].readers.grep(String) }
      end

      private

      def changed_among(questions)
        old_values = questions.to_h { |question| [question, forget(question)] }
        questions.select { |question| changed?(question, old_values[question]) }
      end

      def changed_above(questions)
        old_values = {}
        questions.each { |question| forget_derived(question, old_values) }
        old_values.keys.select { |question| changed?(question, old_values[question]) }
      end

      def work_out(question, answer)
        answer.value = on_behalf_of(question, &answer.work)
        answer.known = true
        answer.value
      end

      # Gives the old value.
      def forget(question)
        @answers[question].known = false
        @answers[question].value
      end

      def forget_derived(question, old_values)
        @answers[question].readers.grep(Array).each do |derived|
          next if old_values.key?(derived)

          old_values[derived] = forget(derived)
          forget_derived(derived, old_values)
        end
      end

      # An error comes again when a macro asks, and is then reported.
      def changed?(question, old_value)
        on_behalf_of(nil) { ask(question) } != old_value
      rescue StandardError, ScriptError, SystemExit, SystemStackError
        true
      end
    end
  end
end
