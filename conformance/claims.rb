# frozen_string_literal: true

require "ril"

module Conformance
  # What the rewriters below share: they put checks before each statement that stands in a body.
  class ClaimChecker < RIL::Rewriter
    # How many checks were put in.
    def count = @count ||= 0

    def visit_statement(node)
      super
      return node if node in RIL::Block | RIL::In | RIL::Rescue | RIL::BeginBlock
      return node if node.ancestors.any? { _1 in RIL::Parameter | RIL::Lazy }

      checks = checks_before(node)
      @count = count + checks.size
      checks.empty? ? node : [*checks, node]
    end

    private

    # A Local for each name that is in scope at the statement and that the statement does not introduce.
    def locals_at(statement)
      frames = statement.ancestors.take_while { _1 != statement.scope.node }.grep(RIL::Block)
      frames.reverse.reduce(mentions[statement.scope.node]) { |outer, block| outer.merge(mentions[block]) }
    end

    def mentions
      @mentions ||= Hash.new do |known, frame|
        own = frame.is_a?(RIL::Block) ? frame.locals + frame.writes : []
        locals = frame.descendants(RIL::Local).select { !_1.temporary? && owned?(_1, frame, own) }
        known[frame] = locals.select { plain_name?(_1.name) }.to_h { [_1.name, _1] }
      end
    end

    RESERVED = %i[if end class in do then else begin next self nil true false].freeze

    def plain_name?(name) = name.match?(/\A[a-z]/) && !RESERVED.include?(name)

    def owned?(local, frame, own)
      between = local.ancestors.take_while { _1 != frame }
      return false if between.any? { _1 in RIL::Def | RIL::ClassDef | RIL::ModuleDef | RIL::SingletonClassDef }
      if between.grep(RIL::Block).any? { !_1.parent.is_a?(RIL::For) && (_1.locals + _1.writes).include?(local.name) }
        return false
      end

      frame.is_a?(RIL::Block) ? own.include?(local.name) : local.scope.node == frame
    end
  end

  # Stops the process where a local breaks what nilness has claimed of it.
  class AssertNilness < ClaimChecker
    private

    def checks_before(statement)
      verdicts = statement.scope.nilness.before(statement)
      return [failure(statement, "the statement is unreachable")] unless verdicts

      locals_at(statement).filter_map do |name, local|
        next if verdicts.fetch(name) == :unknown

        reparse("%{stop} if nil.equal?(%{local}) != %{is_nil}",
                local:, is_nil: verdicts[name] == :nil, stop: failure(statement, "#{name} is #{verdicts[name]}"))
      end
    end

    def failure(statement, claim)
      reparse("::STDERR.puts(%{text}); ::Kernel.exit!(3)", text: "#{statement.location}: false claim: #{claim}")
    end
  end

  # Overwrites each local that liveness calls dead.
  class PoisonDeadLocals < ClaimChecker
    private

    def checks_before(statement)
      live = statement.scope.liveness.before(statement) or return []

      dead = locals_at(statement).except(*live)
      block = frame_of(statement)
      # A write of any other local would make the block capture it, and so be another program.
      dead = dead.slice(*used_in[block]) if block.is_a?(RIL::Block)
      dead.values.map { reparse("%{local} = :poison", local: _1) }
    end

    def used_in
      @used_in ||= Hash.new do |known, block|
        known[block] = block.descendants(RIL::Local).select { frame_of(_1) == block }.map(&:name).uniq
      end
    end

    def frame_of(node) = node.ancestors.find { _1 in RIL::Block | RIL::Def }
  end
end
