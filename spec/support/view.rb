# frozen_string_literal: true

require "erubi"

# Runs the Ruby for a template as Rails does: in a method, with a buffer and with locals.
class View
  # Erubi with the calls on the buffer that Rails makes.
  class Engine < Erubi::Engine
    def initialize(template) = super(template, bufvar: "@output_buffer", preamble: "", postamble: "")

    private

    def add_text(text) = text.empty? || (src << " @output_buffer.safe_append='#{text.gsub(/['\\]/) { "\\#{_1}" }}';")

    def add_expression(mark, code)
      opens_block = code.sub(/\|[^|]*\|\s*\z/, "").rstrip.match?(/(\{|[\s)]do)\z/)
      setter = mark == "=" ? "append" : "safe_expr_append"
      src << " @output_buffer.#{setter}=#{opens_block ? " #{code} " : "(#{code});"}"
    end
  end

  Buffer = Struct.new(:text) do
    def safe_append=(value)
      text << value.to_s
    end
    alias_method :safe_expr_append=, :safe_append=

    def append=(value)
      text << Erubi.h(value)
    end
  end

  # Stands for any model or helper, and shows what it was asked.
  class Anything
    attr_reader :to_s
    alias inspect to_s

    def initialize(history)
      @to_s = history
    end

    def each = yield(Anything.new("#{self}[0]"))

    def method_missing(name, *arguments) = Anything.new("#{self}.#{name}<#{arguments.join(",")}>")

    def respond_to_missing?(name, _private) = !name.start_with?("to_")
  end

  # Templates are compiled in this file, so that they see the refinement.
  using(Module.new { refine(String) { def html_safe = self } })

  def self.render(ruby, **locals) = new.run(ruby, locals)

  def run(ruby, locals)
    @output_buffer = Buffer.new(+"")
    variables = ruby.b.scan(/@[a-z]\w*/).uniq - ["@output_buffer"]
    variables.each { |name| instance_variable_set(name, Anything.new(name)) }
    singleton_class.class_eval("def template(local_assigns)\n#{ruby}\nend", __FILE__, __LINE__) # def template ... end
    template(locals) { "<content>" }
    @output_buffer.text
  end

  def wrap(mark = "(", &) = "#{mark}#{capture(mark, &)})"

  def method_missing(name, *arguments, &) = Anything.new("#{name}<#{arguments.join(",")}>#{capture(&) if block_given?}")

  def respond_to_missing?(name, _private) = !name.start_with?("to_")

  private

  def capture(*arguments)
    outer = @output_buffer
    @output_buffer = Buffer.new(+"")
    yield(*arguments)
    @output_buffer.text
  ensure
    @output_buffer = outer
  end
end
