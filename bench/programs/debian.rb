# frozen_string_literal: true

module Bench
  # Debian's packages, from which the benchmarks take programs and their gems.
  module Debian
    def self.install(*packages)
      missing = packages.reject { |package| installed?(package) }
      return if missing.empty?

      abort "Please run this as root, then try again: apt-get install #{missing.join(" ")}" unless Process.euid.zero?
      system("apt-get", "-qq", "update", exception: true)
      system({ "DEBIAN_FRONTEND" => "noninteractive" }, "apt-get", "-qq", "install", "--no-install-recommends",
             *missing, out: File::NULL, exception: true)
    end

    def self.installed?(package)
      status = IO.popen(["dpkg-query", "--show", "--showformat=${db:Status-Status}", package], err: File::NULL, &:read)
      status == "installed"
    end

    # The files that an installed package consists of, without its folders.
    def self.files(package)
      paths = IO.popen(["dpkg-query", "--listfiles", package]) { |list| list.readlines(chomp: true) }
      paths.select { |path| File.file?(path) }
    end

    # Runs the block in an environment where commands see Debian's gems, even under `bundle exec`.
    def self.with_system_gems(&) = defined?(Bundler) ? Bundler.with_unbundled_env(&) : yield
  end
end
