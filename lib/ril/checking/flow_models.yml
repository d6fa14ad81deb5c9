# What Ruby, Rack and Rails do with request data, for the cops that follow it. A cop's options in .ril.yml have the
# same form. See docs/taint.md.
All:
  Sources:
    - ActionController::Metal#params cookies
    - ActionView::Base#params cookies
    - ActionCable::Channel::Base#params
    - Sinatra::Base#params
    - >-
      ActionDispatch::Request#params parameters query_parameters request_parameters path_parameters GET POST
      query_string fullpath original_fullpath original_url url path referer referrer user_agent headers get_header
      authorization body raw_post cookies cookie_jar
    - Rack::Request#params [] GET POST query_string fullpath url path path_info referer referrer user_agent get_header body cookies
  Sanitizers:
    # Only the application can have written these cookies.
    - "#signed encrypted signed_or_encrypted"
    # The same holds for these messages.
    - "#verify verified decrypt_and_verify locate_signed"
    # What comes out of the database or the session is not followed.
    - ActiveRecord::Base
    - ActiveRecord::Relation
    - "#where not having find find_by* find_or_* find_sole_by find_signed* pluck pick count limit offset order reorder"
    - "#joins includes preload references page paginate per id ids table_name quoted_table_name session"
    - "#execute exec_query select_all select_one select_value select_values select_rows"
    - Time
    - Date
    - ActiveSupport::TimeWithZone
    - ActiveSupport::Duration
    - "#to_date to_time to_datetime in_time_zone strftime iso8601 to_d hexdigest presence_in"
    - ActiveModel::Type::Boolean#cast
  Harmless: "a-zA-Z0-9_-"

# Since Rails 6.1, `order` and `pluck` refuse all but the names of columns, unless `Arel.sql` vouches for the text.
RIL/SqlInjection:
  Sinks:
    "#where rewhere having find_by find_by! find_sole_by delete_by destroy_by update_all find_by_sql count_by_sql":
      { text: 0 }
    "#sanitize_sql sanitize_sql_array sanitize_sql_for_conditions sanitize_sql_for_assignment": { text: 0 }
    "#exec_query exec_update exec_delete exec_insert select_all select_one select_value select_values select_rows":
      { text: 0 }
    ActiveRecord::ConnectionAdapters::AbstractAdapter#insert update delete query query_value query_values: { text: 0 }
    "#joins reselect regroup": { text: 0.. }
    "#execute not": { text: 0 }
    ActiveRecord::Base.select group: { text: 0.. }
    ActiveRecord::Relation#select group: { text: 0.. }
    ActiveRecord::Base.from lock count sum average minimum maximum: { text: 0 }
    ActiveRecord::Relation#from lock count sum average minimum maximum: { text: 0 }
    ActiveRecord::Base.calculate: { text: 1 }
    ActiveRecord::Relation#calculate: { text: 1 }
    Arel.sql: { text: 0 }
  Sanitizers:
    - "#quote quote_string quote_column_name quote_table_name quoted_date parameterize"
    - "#sanitize_sql sanitize_sql_array sanitize_sql_for_* sanitize_sql_hash_for_assignment"
    # Arel quotes the values in its nodes. The text of `Arel.sql` is reported there.
    - "#eq not_eq gt gteq lt lteq in not_in between matches matches_any matches_all does_not_match to_sql"
    - Arel.sql

# With several arguments no shell runs, so only the first counts. It may be an Array that starts with the program.
RIL/CommandInjection:
  Sinks:
    "Kernel#system exec spawn `": { text: 0 }
    Kernel.system exec spawn: { text: 0 }
    Process.exec spawn: { text: 0 }
    IO.popen: { text: 0 }
    PTY.spawn: { text: 0 }
    Open3.capture2 capture2e capture3 popen2 popen2e popen3: { text: 0 }
    Open3.pipeline*: { text: 0.. }
  Sanitizers:
    - Shellwords.escape shellescape join shelljoin
    - "#shellescape shelljoin parameterize"
    # The server has named the file of an upload.
    - "#tempfile path"

RIL/UnescapedHtml:
  Sinks:
    "#html_safe": receiver
    # The last is the output of `<%==`.
    "#raw javascript_tag safe_concat safe_expr_append=": 0
    ActiveSupport::SafeBuffer.new: 0
  Sanitizers:
    # What is marked as safe is reported where that happens, and escapes what is added to it.
    - "#html_safe raw"
    - ActiveSupport::SafeBuffer
    - ActiveSupport::SafeBuffer#<< concat + prepend insert %
    - "#h html_escape html_escape_once escape_once escapeHTML escape_html json_escape j escape_javascript to_json"
    - "#sanitize sanitize_css strip_tags simple_format safe_join capture render render_to_string parameterize"
    - "#tag *_tag link_to* button_to mail_to form_with form_for *_for_select number_*"
    - "#*_path *_url url_for url_encode u to_query"
    - CGI.escape
    - ActionView::Helpers::FormBuilder#*
    - ActionView::Helpers::TagHelper::TagBuilder#*

RIL/OpenRedirect:
  Sinks:
    Kernel#redirect_to redirect_back_or_to: { text: 0 }
    Kernel#redirect_back: { text: fallback_location }
    Sinatra::Base#redirect: { text: 0 }
    Rack::Response#redirect: { text: 0 }
  Sanitizers:
    - "#*_path *_url url_for url_from path request_uri to_query url_encode parameterize"
    - CGI.escape
    # These stay on the application's own host.
    - ActionDispatch::Request#url original_url fullpath original_fullpath
    - Rack::Request#url fullpath

# Without a slash, a name stays as near to its folder as a basename does.
RIL/UnsafePath:
  Harmless: "a-zA-Z0-9_. -"
  Sinks:
    File.open new read binread readlines foreach write binwrite truncate: 0
    File.delete unlink rename symlink link: 0..
    IO.read binread readlines foreach write binwrite: 0
    Dir.glob [] entries children each_child foreach open mkdir rmdir delete chdir: 0
    FileUtils.rm* remove* cp* copy* mv move mkdir* makedirs touch ln* install: 0..1
    Pathname#read binread readlines each_line open write binwrite delete unlink rmtree mkpath: receiver
    CSV.read open foreach: 0
    YAML.load_file safe_load_file: 0
    Kernel#open send_file: 0
    Kernel#render: file
  Sanitizers:
    - File.basename extname
    - "#basename extname sanitized parameterize"
    # The server has named the file of an upload, and Rack cuts the folders from the name that came with it.
    - "#tempfile path original_filename"

# A name of letters is enough to reach any class or method.
RIL/UnsafeReflection:
  Harmless: "0-9"
  Sinks:
    Kernel#eval load require: 0
    Kernel.eval: 0
    Binding#eval: 0
    "#instance_eval class_eval module_eval const_get": 0
    "#send __send__ public_send try try! method public_method instance_variable_get instance_variable_set": { text: 0 }
    "#constantize safe_constantize": receiver
    Kernel#render: inline
    ERB.new: 0
    Marshal.load restore: 0
    YAML.unsafe_load: 0
  Sanitizers:
    # The class is reported where it is chosen.
    - "#constantize safe_constantize const_get"

RIL/SideEffectInTransaction:
  Transactions:
    - "#transaction with_lock"
  # What cannot be taken back.
  SideEffects:
    - "#deliver_now deliver_now! deliver deliver!"
    - perform_async perform_in perform_at perform_bulk
    - Net::HTTP.get get_response post post_form put start
    - Net::HTTP#request start get post put patch delete head request_get request_post send_request
    - URI.open
    - Faraday.get post put patch delete
    - Faraday::Connection#get post put patch delete
    - HTTParty.get post put patch delete
    - RestClient.get post put patch delete
    - Excon.get post put patch delete
    - Typhoeus.get post put patch delete
  # The same, unless the application has Active Job wait for the commit.
  Enqueuing:
    - perform_later deliver_later deliver_later! perform_all_later
  # Their blocks run when the transaction is over.
  Deferring:
    - "#after_commit after_rollback after_all_transactions_commit"
