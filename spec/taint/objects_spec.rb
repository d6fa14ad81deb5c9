# frozen_string_literal: true

RSpec.describe RIL::Taint, "through objects" do
  let(:taint) { described_class.new(sources: :source, sinks: :sink, sanitizers: :clean) }

  # In a project of one file, and in one that is large.
  def expect_marked_sinks(source)
    ballast = "class Ballast\n#{Array.new(2100) { "def m#{_1} = 1\n" }.join}end\n"
    found = [source, source + ballast].map { |text| taint.flows(RIL.parse(text)).map { _1.sink.line }.uniq }

    expect(found).to eq [lines_marked(source)] * 2
  end

  it "keeps apart the variables of a thread" do
    expect_marked_sinks <<~RUBY
      def start = Thread.current[:name] = source
      def finish
        sink(Thread.current[:name]) # expect
        sink(Thread.current[:locale])
      end
    RUBY
  end

  {
    "ENV.fetch" => ["ENV.fetch(source)", "OTHER.fetch(source)"],
    "Jar#initialize" => ["Jar.new(source)", "Lid.new(source)"],
    "Post::Client#send_off" => ["Post::Client.new(1).send_off(source)", "Post::Other.new.send_off(source)"]
  }.each do |matcher, calls|
    it "takes #{calls.first} for #{matcher}" do
      classes = %w[Jar Lid].map { "class #{_1}; def initialize(label) = nil; end" }
      program = RIL.parse([*classes, *calls].join("\n"))

      expect(described_class.new(sources: :source, sinks: matcher).flows(program).map { _1.sink.line }).to eq [3]
    end
  end

  it "keeps apart the subclasses that one inherited method makes and calls" do
    expect_marked_sinks <<~RUBY
      class Service
        def self.call(...) = new(...).call
        def self.run(text)
          service = new(text)
          service.call
        end
        def initialize(text) = @text = text
        def call = perform
      end
      class Fed < Service
        def perform = sink(@text) # expect
      end
      class AlsoFed < Service
        def perform = sink(@text) # expect
      end
      class Starved < Service
        def perform = sink(@text)
      end
      Fed.call(source)
      AlsoFed.run(source)
      Fed.new(source).call
      Starved.call("a")
      Starved.run("a")
    RUBY
  end

  it "reaches every subclass where the receiver may be any" do
    expect_marked_sinks <<~RUBY
      class Service
        def self.call(text) = new.perform(text)
        def self.hand_on(other, text) = other.perform(text)
      end
      class One < Service
        def perform(text) = sink(text) # expect
      end
      class Two < Service
        def perform(text) = sink(text) # expect
      end
      class Three < Service
        def perform(text) = sink(text) # expect
      end
      [One, Two].each { _1.call(source) }
      One.hand_on(Three.new, source)
    RUBY
  end

  it "gives the entries of a Hash to the writers of their names, where a library fills the object" do
    expect_marked_sinks <<~RUBY
      class Form < Library::Model
        attr_accessor :name, :kind
        def page=(text)
          @page = text.to_i
        end
        def by_name = sink(name) # expect
        def by_kind = sink(kind)
        def by_page = sink(@page)
      end
      class OwnForm < Library::Model
        attr_accessor :name
        def initialize(user, attributes)
          @user = user
          super(attributes)
        end
        def by_name = sink(@name) # expect
        def by_user = sink(@user)
      end
      Form.new(name: source, kind: "a", page: source).then { [_1.by_name, _1.by_kind, _1.by_page] }
      OwnForm.new("a", source).then { [_1.by_name, _1.by_user] }
      later = Form.new
      later.assign_attributes(source)
      sink(later.name) # expect
    RUBY
  end

  it "takes the elements of an Enumerable from its own methods" do
    expect_marked_sinks <<~RUBY
      class Feed
        include Enumerable
        def each = yield(source)
        def titles
          return enum_for(:titles) unless block_given?
          yield "a"
        end
      end
      sink(Feed.new.first) # expect
      Feed.new.each_slice(2) { sink(_1) } # expect
      sink(Feed.new.to_enum.next) # expect
      sink(Feed.new.titles.next)
    RUBY
  end

  it "follows a source that the class does not have, where the types know only nil" do
    expect_marked_sinks <<~RUBY
      class Box
        def fill = @content = source
        def content = @content
      end
      sink(Box.new.tap(&:fill).content) # expect
    RUBY
  end

  it "runs method_missing for a method that is missing" do
    expect_marked_sinks <<~RUBY
      class Log
        def known(text) = text
        def method_missing(name, first, second)
          Out.sink(name, first)
          Out.sink(second) # expect
        end
      end
      Log.new.known(source)
      Log.new.unknown("a", source)
    RUBY
  end

  it "lets an object answer for the one that it was made from" do
    expect_marked_sinks <<~RUBY
      class Jar
        def initialize(label) = @label = label
      end
      class View < Library::Delegator; end
      sink(View.new(Jar.new(source)).label) # expect
      sink(View.new(Jar.new("a")).label)
    RUBY
  end

  it "keeps the cause of an exception apart from its message" do
    expect_marked_sinks <<~RUBY
      def retell
        raise source
      rescue StandardError
        raise "failed"
      end
      begin
        retell
      rescue StandardError => e
        sink(e.cause.message) # expect
      end
    RUBY
  end

  it "lets a thread see what is written after its start" do
    expect_marked_sinks <<~RUBY
      jobs, results = Queue.new, Queue.new
      Thread.new { results << jobs.pop }
      jobs << source
      sink(results.pop) # expect
    RUBY
  end

  it "keeps the keys of a new Hash apart from its values" do
    expect_marked_sinks <<~RUBY
      form = { "city" => source, "land" => "NO" }
      sink(form.slice(:land), form.transform_keys(&:to_sym)[:land], form.transform_keys(&:upcase).keys)
      sink(form.slice(:city, :land)) # expect
      sink(form.transform_keys(&:upcase)["CITY"]) # expect
      sink(form.to_h { |key, value| [key, value.size] }, [source].group_by(&:size).keys)
      sink(form.to_h { |key, value| [value, key] }.keys) # expect
      sink([source].group_by(&:size)[1].first) # expect
    RUBY
  end
end
