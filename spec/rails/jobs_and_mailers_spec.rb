# frozen_string_literal: true

require_relative "../support/rails_apps"

RSpec.describe "Rails jobs and mailers" do
  include RailsApps

  it "perform what is enqueued" do
    expect_marks <<~RUBY
      # file: app/jobs/all.rb
      class SweepJob < ActiveJob::Base
        before_perform :warm_up # go: warm_up -> warm_up
        def perform(days)
          count = days # type: Integer
        end
        def warm_up = 1 # here: warm_up
      end
      class DeepSweepJob < SweepJob
        def perform = 1
      end
      module Dusting
        def perform = 1
      end
      class DustJob < ActiveJob::Base
        include Dusting
      end
      SweepJob.perform_later(1) # calls: SweepJob#perform, SweepJob#warm_up
      SweepJob.set(wait: 1).perform_later(2) # calls: SweepJob#perform, SweepJob#warm_up
      DustJob.perform_now # calls: Dusting#perform
    RUBY
  end

  it "send a class call to the action and its view" do
    expect_marks <<~RUBY
      # file: app/mailers/shop_mailer.rb
      class ShopMailer < ActionMailer::Base
        after_action :log # go: log -> log
        def note(size) = @size = size # here: note
        private def log = 1 # here: log
      end
      ShopMailer.note(1) # type: ActionMailer::MessageDelivery # go: note -> note
      ShopMailer.with(a: 1).note(1.5) # type: ActionMailer::MessageDelivery # go: note -> note
      # file: app/views/shop_mailer/note.text.erb
      <% size = @size # type: Float | Integer | nil | untyped %>
    RUBY
  end

  it "run the filters of a mailer around its action" do
    app = app_of(<<~RUBY)
      # file: app/mailers/shop_mailer.rb
      class ShopMailer < ActionMailer::Base
        before_action :sign
        after_action :log
        def note = 1
        private def sign = 1
        private def log = 1
      end
      ShopMailer.note
    RUBY
    called = app.project.call_graph.around("ShopMailer.note").edges.map(&:callee)

    expect(called).to include("ShopMailer#sign", "ShopMailer#note", "ShopMailer#log")
  end

  it "render the templates that a mail names" do
    expect_marks <<~RUBY
      # file: app/mailers/shop_mailer.rb
      class ShopMailer < ActionMailer::Base
        def note
          mail(template_name: "other") # calls: shop_mailer/other.text.erb
          mail(template_path: "letters") # calls: letters/note.text.erb
          mail do |format|
            format.text do
              render "other" # calls: shop_mailer/other.text.erb
            end
          end
        end
      end
      # file: app/views/shop_mailer/other.text.erb
      Hello
      # file: app/views/letters/note.text.erb
      Hello
    RUBY
  end
end
