# frozen_string_literal: true

require "io/wait"
require "rbconfig"
require "set"
require "stringio"

# Runs each program in a process of its own, since a program may reopen core classes. They are forked from a bare Ruby
# that runs this file, which is several times as fast as to fork one that has loaded a project.
class ProgramRunner
  # The first limit ends a child that spins, however busy the machine is. The second ends one that sleeps.
  PROCESSOR_SECONDS = 2
  SECONDS = 60

  class << self
    def open
      IO.popen({ "RUBYOPT" => nil }, [RbConfig.ruby, "--disable-gems", "-W0", __FILE__], "r+") { yield new(_1) }
    end

    # Each line of the input is a dumped program, and each line of the output is what one printed.
    def serve
      $stdout.sync = true
      $stdin.each_line(chomp: true) { |line| puts output_of(line.undump).dump }
    end

    private

    def output_of(source)
      IO.pipe do |reader, writer|
        child = fork { execute(source, writer) }
        writer.close
        reader.wait_readable(SECONDS) ? reader.read : ""
      ensure
        Process.wait(child) if child && Process.kill(:KILL, child)
      end
    end

    def execute(source, writer)
      Process.setrlimit(:CPU, PROCESSOR_SECONDS)
      $stdout = StringIO.new
      RubyVM::InstructionSequence.compile(source).eval
      puts "finished"
    ensure
      writer.write($stdout.string)
      writer.close
      exit!(0)
    end
  end

  def initialize(server)
    @server = server
  end

  # What the program printed, and whether it ran to its end.
  def run(source)
    @server.puts(source.dump)
    printed = @server.readline(chomp: true).undump
    [printed.delete_suffix("finished\n"), printed.end_with?("finished\n")]
  end
end

ProgramRunner.serve if $PROGRAM_NAME == __FILE__
