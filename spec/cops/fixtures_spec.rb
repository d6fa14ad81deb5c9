# frozen_string_literal: true

RSpec.describe RIL::Cops do
  described_class.constants.sort.map { described_class.const_get(_1) }.each do |cop|
    name = cop.name.split("::").last.gsub(/\B(?=[A-Z])/, "_").downcase

    Dir.glob("#{Programs::FIXTURES}/cops/#{name}/*.rb").each do |path|
      it "#{cop.cop_name}: #{File.basename(path, ".rb").tr("_", " ")}" do
        source = File.read(path)

        expect(lines_reported(cop, source)).to eq lines_marked(source)
      end
    end
  end
end
