# frozen_string_literal: true

# Lists the books.
class BooksController < ActionController::Base
  def index
    @books = Book.by_author(params[:author])
  end
end
