# frozen_string_literal: true

require_relative "check"

# Loading the standard library as a project, editing it, and asking for types with an empty cache.
module Bench
  def self.project
    puts "A project of #{STANDARD_LIBRARY.size} files"
    loading, checking = alternately(-> { load_project }, -> { lint(*RIL_COMMAND, "check") })
    row("Loading, as a command", loading)
    row("ril check", checking)
    project = RIL::Project.new(STANDARD_LIBRARY)
    places = variable_places(1000)
    [verdict("twice ril check", loading <= 2 * checking), edits(project, places.first(200), loading),
     cold_queries(project, places)].all?
  end

  def self.load_project
    script = "RIL::Project.new(ARGV).index.superclass('Set') or abort"
    system(RbConfig.ruby, "-I#{ROOT}/lib", "-rril", "-e", script, *STANDARD_LIBRARY, exception: true)
  end

  # Reads and writes of locals, and the names of calls.
  def self.variable_places(count)
    nodes = RIL.parse_files(STANDARD_LIBRARY).flat_map { _1.root.descendants }
    named = nodes.select { (_1.is_a?(RIL::Local) && !_1.temporary?) || _1.is_a?(RIL::Call) }
    named.sample(count, random: Random.new(1)).map { _1.is_a?(RIL::Call) ? _1.name_location : _1.location }
  end

  def self.ask(project, place) = project.type_at(place.path, place.line, place.column)

  # Each edit puts a new statement before the first one of a method.
  def self.edits(project, places, loading)
    times = places.map do |place|
      source = File.binread(place.path).sub(/^ *def [^\n;=]*\w\)?\n\K/n, "nil.to_a; ")
      seconds(runs: 1, collect: false) { project.update(place.path, source) && ask(project, place) }
    end
    row("An edit and a query, on average", times.sum / times.size)
    verdict("a twentieth of loading", times.sum / times.size <= loading / 20)
  end

  def self.cold_queries(project, places)
    store = Internal::Store.of(project)
    times = places.map do |place|
      store.native.forget_answers
      seconds(runs: 1, collect: false) { ask(project, place) }
    end
    distribution("cold queries", times)
    verdict("95% within 50 ms and all within a second", percentile(times, 0.95) <= 0.05 && times.max <= 1)
  end
end
