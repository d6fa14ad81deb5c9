# frozen_string_literal: true

desc "Rewrite the files that are made from the node kinds and from the comments of the cops"
task generate: :compile do
  require_relative "generated_files"
  GeneratedFiles.all.each { |path, text| File.write(path, text) }
end
