# A sample for the analyses in the folder above.
class Report
  def export(path, rows)
    limit = 10 * 10
    file = File.open(path, "w")
    return if rows.empty?

    rows = rows.first(limit) if limit > 50
    file.puts(rows)
    file.close
  end

  def save(path, rows)
    file = File.open(path, "w")
    file.puts(rows)
  ensure
    file&.close
  end

  def search(db)
    query = +"SELECT * FROM rows WHERE page = #{params[:page].to_i}"
    db.execute(query)
    query << " AND name = '#{params[:name]}'"
    db.execute(query)
  end
end
