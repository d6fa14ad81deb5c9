# frozen_string_literal: true

require_relative "profile/expansion"
require_relative "profile/interception"
require_relative "recording"

module RIL
  # What the dynamic calls of a program were given in some runs, as <tt>ril profile</tt> records it.
  class Profile
    # +column+ is nil for +method_missing+ and for an intercepted method. +seen+ has the arguments of each call.
    Site = Struct.new(:path, :line, :column, :call, :seen)

    def self.load(path) = new(StoredFile.profile(path).read, File.dirname(File.absolute_path(path)))

    # Under <tt>ril profile</tt>, records what the block gives for the arguments of each call of a method.
    def self.intercept_args(receiver, name, &) = Interception.install(receiver, name, &).then { nil }

    private_class_method :new

    def initialize(files, folder)
      @files = files.to_h { |path, digest, sites| [path, [digest, sites.to_h { [_1.first(3), _1.last] }]] }
      @by_name = @files.keys.group_by { File.basename(_1) }
      @folder = folder
      @warned = Set[]
    end

    # The files that were loaded, from the folder that was profiled.
    def paths = @files.keys

    def sites = @files.flat_map { |path, (_, sites)| sites.map { |place, seen| Site.new(path, *place, seen) } }

    # The program with a choice among what was seen at each dynamic call. If its file has changed since, it stays as it
    # is, with a warning.
    def apply(program)
      sites = sites_of(program)
      sites.empty? ? program : expand(program, sites)
    end

    def inspect = "#<RIL::Profile #{paths.size} files>"

    private

    # A site whose code does not fit its place is left as it is.
    def expand(program, sites)
      Expansion.new(sites).rewrite(program)
    rescue RewriteError
      Expansion.new(sites.select { |place, seen| fits?(program, place, seen) }).rewrite(program)
    end

    def fits?(program, place, seen)
      Expansion.new(place => seen).rewrite(program)
    rescue RewriteError
      false
    end

    # The folder may be elsewhere now, so a record fits any file with the end of its path and the same content.
    def records_for(path)
      full = Text.utf8(File.exist?(path) ? File.realpath(path) : File.absolute_path(path))
      @by_name.fetch(File.basename(full), []).select { full.end_with?(File.join("/", _1)) }
    end

    def sites?(path) = records_for(path).any? { @files[_1].last.any? }

    # The files that the calls of one file have loaded.
    def loaded_by(path)
      records_for(path).flat_map do |name|
        folder = Text.utf8(File.realpath(path)).delete_suffix(name)
        @files[name].last.flat_map { |(*, call), seen| call == "loaded" ? seen.map { "#{folder}#{_1[0]}" } : [] }
      end
    end

    def sites_of(program)
      names = records_for(program.path)
      current = names.find { @files[_1].first == Native.digest(program.source) }
      return @files[current].last if current

      stale = names.any? { |name| [@folder, "."].any? { File.identical?(File.absolute_path(name, _1), program.path) } }
      warn "ril: #{Text.printable(program.path)} has changed since it was profiled, so its record is set aside" if
        stale && @warned.add?(program.path)
      {}
    end

    private_constant :EvaluatedCode, :Expansion, :Interception
  end
end
