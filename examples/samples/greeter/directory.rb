module Directory
  Person = Struct.new(:name)
  PEOPLE = { "ada" => Person.new("ada") }

  def self.find(login) = PEOPLE[login].dup.tap { |person| person.name.freeze }
end
