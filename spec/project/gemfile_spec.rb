# frozen_string_literal: true

RSpec.describe "a Gemfile" do
  def dependencies_of(text) = Internal::Gemfile.new(write("Gemfile", text)).dependencies.map(&:to_a)

  it "gives each gem that it spells, with what is to be required of it" do
    expect(dependencies_of(<<~'RUBY')).to eq [
      source "https://example.org"
      gem "oven", "~> 1.0" # require: false
      gem('mill', require: false)
      # gem "gone"
      gem "jar-#{size}"
      gem "whisk", "2.0", # wire
          :require => "whisk/wire"
      group :test do
        gem "sieve", require: ["sieve/fine",
                               "sieve/coarse"]
        gem "scale", require: %w[scale/grams] if ENV["SCALE"]
        gem "timer", require: ENV.key?("TIMER")
      end
    RUBY
      ["oven", nil], ["mill", []], ["whisk", %w[whisk/wire]], ["sieve", %w[sieve/fine sieve/coarse]],
      ["scale", %w[scale/grams]], ["timer", nil]
    ]
  end

  it "may have a byte-order mark, CRLF and bytes that are no text" do
    expect(dependencies_of("\uFEFFgem 'oven',\r\n  require: nil # \xFF\r\ngem 'mill'\r\n"))
      .to eq [["oven", []], ["mill", nil]]
  end

  it "is named in an error if it cannot be read" do
    expect(Internal::Gemfile.new(folder).errors.map(&:message)).to match [include(folder, "not a regular file")]
  end
end
