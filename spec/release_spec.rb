# frozen_string_literal: true

RSpec.describe "What was written for commit 096c466, or by it" do
  fixtures = "#{Programs::ROOT}/spec/fixtures/release"

  Dir["#{fixtures}/api/*.rb"].each do |script|
    it "still works: #{File.basename(script, ".rb").tr("_", " ")}" do
      FileUtils.cp_r("#{fixtures}/shop/.", folder)

      expect(ruby("-r#{fixtures}/expectations.rb", script)).to have_attributes(err: "", status: 0)
    end
  end
end
