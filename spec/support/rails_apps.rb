# frozen_string_literal: true

require_relative "marked_app"

# Small Rails applications, each written as one text in which "# file: PATH" starts a file. No gem is read.
module RailsApps
  BASE = <<~RUBY
    # file: config/application.rb
    # file: app/models/application_record.rb
    class ApplicationRecord < ActiveRecord::Base
      self.abstract_class = true
    end
    # file: db/schema.rb
    ActiveRecord::Schema.define(version: 1) do
      create_table "shops" do |t|
        t.string "name" # here: shop_name
        t.integer "state"
        t.text "settings"
      end
      create_table "jars" do |t|
        t.string "label"
        t.integer "shop_id"
      end
      create_table "lids" do |t|
        t.integer "jar_id"
      end
    end
  RUBY
  KINDS = %i[type go calls].freeze

  def app_of(text, root: "")
    (BASE + text).split(/^# file: (\S+)\n/).drop(1).each_slice(2) do |path, source|
      write(File.join(root, path), source.to_s)
    end
    MarkedApp.new(folder, gems: false)
  end

  def expect_marks(text, **options)
    app = app_of(text, **options)
    marks = app.marks(*KINDS) + app.expected_findings
    answers = app.answers(*KINDS) + app.findings

    expect(marks).not_to be_empty
    expect(app.project.errors.map(&:message)).to be_empty
    expect(answers).to match_array(marks)
  end
end
