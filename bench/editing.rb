# frozen_string_literal: true

require_relative "programs"
require_relative "typing"

# `ril lsp` on Redmine with its gems and views.
module Bench
  # One editor after another on a copy of Redmine, which is the current folder.
  class Editing
    FIRST_SECONDS = 3
    # The pauses after which a question finds the cops of the whole project at work.
    PAUSES = (0.2..6.0)
    PAUSED_QUESTIONS = 40
    MODEL = "app/models/issue.rb"
    PROJECT_COP = "#{__dir__}/editing/uncalled.rb".freeze

    def initialize(cache)
      @environment = { "XDG_CACHE_HOME" => cache }
    end

    def first_answer
      puts "Starting the editor on Redmine"
      Bench.row("The first answer ever, with no cache of gems", seconds_to_first_answer)
      seconds = Array.new(3) { seconds_to_first_answer }.min
      Bench.row("The first answer", seconds)
      Bench.verdict("#{FIRST_SECONDS} s", seconds <= FIRST_SECONDS)
    end

    def typing(edits)
      puts "Typing in its models, controllers, helpers and views"
      with_client { |client| Bench.type_in(client, Dir.glob("#{Dir.pwd}/app/**/*.{rb,erb}"), edits) }
    end

    def pausing
      puts "Asking after a pause"
      Bench.distribution("answers", seconds_after_pauses)
      puts "The same while a cop checks the whole project"
      Bench.prompt?(seconds_after_pauses("-r", PROJECT_COP))
    end

    private

    def seconds_after_pauses(*options)
      random = Random.new(1)
      with_client(*options) do |client|
        typist = Typist.new(client, File.absolute_path(MODEL))
        lines = Typist.lines_in(MODEL).cycle.first(PAUSED_QUESTIONS)
        # The first questions read bodies in gems, with or without a cop.
        lines.each { |text, line| typist.ask_about(text, line) }
        lines.map { |text, line| typist.ask_after_pause(text, line, random.rand(PAUSES)) }
      end
    end

    def seconds_to_first_answer
      start = Process.clock_gettime(Process::CLOCK_MONOTONIC)
      with_client do |client|
        Typist.new(client, File.absolute_path(MODEL)).ask_about(*Typist.lines_in(MODEL).first)
        Process.clock_gettime(Process::CLOCK_MONOTONIC) - start
      end
    end

    def with_client(*options)
      client = LanguageClient.new(Dir.pwd, *options, env: @environment)
      client.start("file://#{Dir.pwd}")
      client.request("none")
      yield(client).tap { client.stop }
    end
  end

  def self.editing(edits = 5000)
    RedmineSource.with_copy do |folder|
      Dir.mktmpdir do |cache|
        editing = Editing.new(cache)
        Dir.chdir(folder) { [editing.first_answer, editing.typing(edits), editing.pausing].all? }
      end
    end
  end
end
