# frozen_string_literal: true

RSpec.describe RIL::Cops do
  described_class.constants.sort.map { described_class.const_get(_1) }.each do |cop|
    name = cop.name.split("::").last.gsub(/\B(?=[A-Z])/, "_").downcase

    # A file that ends in `_other.rb` is in one project with its namesake.
    Dir.glob("#{Programs::FIXTURES}/cops/#{name}/*.rb").grep_v(/_other\.rb\z/).each do |path|
      it "#{cop.cop_name}: #{File.basename(path, ".rb").tr("_", " ")}" do
        files = [path, *Dir.glob(path.sub(/\.rb\z/, "_other.rb"))]
        offenses = cop.new.investigate(RIL.parse_file(path)) { RIL::Project.new(files) }

        expect(offenses.map(&:line)).to eq lines_marked(File.read(path))
      end
    end
  end
end
