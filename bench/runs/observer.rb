# frozen_string_literal: true

require "json"

# Records which method each call in app/ and lib/ really runs, and the class of its result, in one process:
#
#   OBSERVED=calls.json ril run -r observer.rb -- COMMAND
module Observer
  ROOT = "#{Dir.pwd}/".freeze
  OUTPUT = File.expand_path(ENV.fetch("OBSERVED"))
  # The observed program may redefine these, and a BasicObject lacks them.
  METHOD = Kernel.instance_method(:method)
  CLASS = Kernel.instance_method(:class)
  NAME = Module.instance_method(:name)

  # +targets+ holds the method for each class of receiver, and the keys of +results+ are classes.
  Site = Struct.new(:path, :line, :column, :name, :targets, :results)

  @sites = []

  class << self
    # Gives the number by which the rewritten call reports.
    def add(path, place, name)
      @sites << Site.new(path, place.line, place.column, name, {}.compare_by_identity, {}.compare_by_identity)
      @sites.size - 1
    end

    def call(id, receiver)
      site = @sites[id]
      kind = case receiver
             when Module then receiver
             else CLASS.bind_call(receiver)
             end
      site.targets[kind] ||= target(receiver, site.name)
    end

    def result(id, value)
      @sites[id].results[CLASS.bind_call(value)] = true
    end

    def write
      records = @sites.reject { |site| site.targets.empty? }.map do |site|
        results = site.results.keys.map { |kind| nearest_name(kind) }
        site.to_h.merge(targets: site.targets.values.uniq, results:)
      end
      File.write(OUTPUT, JSON.generate(records)) unless records.empty?
    end

    private

    def target(receiver, name)
      method = METHOD.bind_call(receiver, name)
      path, line = method.source_location
      { owner: NAME.bind_call(method.owner), path: path&.delete_prefix(ROOT), line: }
    rescue NameError
      { owner: nil, path: "(method_missing)", line: nil }
    end

    # A class without a name counts as its nearest superclass with one.
    def nearest_name(kind) = kind.ancestors.grep(Class).filter_map { |ancestor| NAME.bind_call(ancestor) }.first
  end

  # Makes each call that is written with a name report its receiver and its result.
  class Rewriter < RIL::Rewriter
    def visit_call(node)
      super
      path = File.expand_path(node.program.path).delete_prefix(ROOT)
      return node unless path.start_with?("app/", "lib/") && written_with_name?(node)

      id = Observer.add(path, node.name_location, node.name)
      holes = { id:, call: node, receiver: node.receiver }.compact
      before = "::Observer.call(%{id}, #{node.receiver ? "%{receiver}" : "self"})"
      reparse("#{before}; value = %{call}; ::Observer.result(%{id}, value); value", **holes)
    end

    private

    def written_with_name?(call)
      return false unless %i[plain bare].include?(call.form) && call.name.match?(/\A[a-z_]/)

      call.program.source.byteslice(call.name_location.byte_range) == call.name.to_s
    end
  end
end

at_exit { Observer.write }
