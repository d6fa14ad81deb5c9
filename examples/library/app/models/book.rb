# frozen_string_literal: true

# A book on the shelves.
class Book < ActiveRecord::Base
  def self.by_author(name)
    where("author = '#{name}'")
  end
end
