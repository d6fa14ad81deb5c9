# frozen_string_literal: true

RSpec.describe RIL::Cops do
  %w[dead_store unreachable_code].each do |name|
    cop = described_class.const_get(name.split("_").map(&:capitalize).join)

    Dir.glob("#{Programs::FIXTURES}/cops/#{name}/*.rb").each do |path|
      it "#{cop.cop_name}: #{File.basename(path, ".rb").tr("_", " ")}" do
        source = File.read(path)

        expect(lines_reported(cop, source)).to eq lines_marked(source)
      end
    end
  end
end
