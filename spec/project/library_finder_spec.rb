# frozen_string_literal: true

require_relative "../support/gem_homes"

RSpec.describe "finding libraries" do
  include_context "with fake gem homes"

  describe "the lock file" do
    def lock_of(name) = short(finder_at(name).lock_file)

    it "is the nearest one, unless a Gemfile without one is nearer" do
      touch(*%w[a/Gemfile.lock a/b/c/x.rb a/own/Gemfile a/new/gems.rb a/new/gems.locked a/new/Gemfile.lock])

      expect(["a/b/c", "a/own", "a/new", nil].map { lock_of(_1) })
        .to eq ["a/Gemfile.lock", nil, "a/new/gems.locked", nil]
    end

    it "is not one in the home folder" do
      touch("user/Gemfile.lock", "user/script/a.rb")

      expect(finder_at("user/script"))
        .to have_attributes(lock_file: nil, locked: [], missing: [], errors: [])
    end

    {
      "CRLF" => ->(text) { text.gsub("\n", "\r\n") }, "a byte-order mark" => ->(text) { "\uFEFF#{text}" },
      "UTF-16" => ->(text) { "\uFEFF#{text}".encode("UTF-16LE") }, "no last line end" => :rstrip.to_proc,
      "an unknown section" => ->(text) { "#{text}CHECKSUMS\n  rack (2.0) sha256=00\n" }
    }.each do |name, change|
      it "may have #{name}" do
        install("rack", "2.0")
        write("project/Gemfile.lock", change.call(File.read(lock("rack (2.0)"))))

        expect([locked_ids, finder.errors]).to eq [%w[rack-2.0], []]
      end
    end

    {
      "\0\xFF\1" => "it is binary", "" => "it is not a lock file", "source 'x'\n" => "it is not a lock file",
      "GEM\n  specs:\n    rack (2." => "line 3: expected a gem", "GEM\n  specs:\n    ../x (1)" => "line 3: expected",
      "GEM\n\nJUNK\n    rack (2.0)\n" => "line 4: this gem is in no section"
    }.each do |text, reason|
      it "is at fault if it is #{text.inspect}" do
        path = write("project/Gemfile.lock", text)

        expect(finder.errors).to match [be_a(RIL::FileError).and(have_attributes(path:, reason: start_with(reason)))]
      end
    end

    it "is used in spite of a merge conflict" do
      install("rack", "2.1")
      write("project/Gemfile.lock", "GEM\n<<<<<<< HEAD\n    rack (2.0)\n=======\n    rack (2.1)\n>>>>>>> new\n")

      expect([locked_ids, finder.errors.map(&:reason)]).to eq [%w[rack-2.1], ["line 2: it has a merge conflict"]]
    end

    it "is not waited for if it is a pipe, nor are the other files" do
      touch("project/.bundle/x", "home/specifications/x")
      pipes = %w[project/Gemfile.lock project/.bundle/config project/rbs_collection.yaml]
      [*pipes, "home/specifications/rack-1.gemspec"].each { File.mkfifo("#{folder}/#{_1}") }

      expect([finder.errors.map { short(_1.message) }, finder_at(nil).find("rack")])
        .to eq [pipes.map { "#{_1}: it is not a regular file" }, nil]
    end
  end

  describe "a bundle" do
    it "has only the locked versions" do
      [%w[rack 2.0], %w[rack 3.0], %w[rake 12.0], %w[unlisted 1.0]].each { install(*_1) }
      install("http-2", "1.0", home: "other")
      lock("rack (2.0)", "rake (13.0)", "http-2 (1.0)", "absent (1.0)")

      expect([locked_ids, finder.missing]).to eq [%w[http-2-1.0 rack-2.0], %w[absent rake]]
      expect(%w[rack rake unlisted].map { path_of(_1) }).to eq ["home/gems/rack-2.0/lib/rack.rb", nil, nil]
    end

    it "takes the gem of this platform, or else the plain one" do
      [nil, "x86_64-linux-gnu", "x86_64-linux-musl"].each { install("xml", "1.0", **{ platform: _1 }.compact) }
      install("sql", "1.0")
      lock("xml (1.0)", "xml (1.0-x86_64-linux-musl)", "xml (1.0-x86_64-linux-gnu)", "sql (1.0-x86_64-linux)")

      expect(locked_ids).to eq %w[sql-1.0 xml-1.0-x86_64-linux-gnu]
    end

    it "does not miss the gems of other platforms, nor what only they need" do
      install("xml", "1.0", platform: "x86_64-linux")
      lock("jdbc (1.0-java)", "  jars", "jars (1.0)", "xml (1.0)", "  builder (~> 2)", "xml (1.0-x86_64-linux)",
           "  parser", "builder (2.0)", "parser (1.0)", rest: "DEPENDENCIES\n  jdbc\n  xml (>= 1)\n")

      expect(finder.missing).to eq %w[parser]
    end

    it "has the gems of a Git repository" do
      top = "home/bundler/gems/suite-0123456789ab"
      write("#{top}/one/one.gemspec", gemspec("one", "1.0", paths: %w[src]))
      write("#{top}/a/b/two/other.gemspec", gemspec("two", "1.0"))
      touch("#{top}/one/src/one.rb", "#{top}/a/b/two/lib/two.rb")
      source = { remote: "git@example.org:suite.git", revision: "0123456789abcdef" }
      lock(rest: section("GIT", ["one (1.0)"], **source) +
                 section("GIT", ["two (1.0)"], **source, glob: "**/*.gemspec") +
                 section("GIT", ["old (1.0)"], **source, revision: "f" * 40))

      expect([path_of("one"), path_of("two"), finder.missing])
        .to eq ["#{top}/one/src/one.rb", "#{top}/a/b/two/lib/two.rb", %w[old]]
    end

    it "takes a local checkout for a repository" do
      touch("checkout/lib/my.rb")
      write("project/.bundle/config", "BUNDLE_LOCAL__MY___GEM: \"#{folder}/checkout\"\n")
      lock(rest: section("GIT", ["my-gem (1.0)"], remote: "https://example.org/my.git", revision: "a" * 40))

      expect(path_of("my")).to eq "checkout/lib/my.rb"
    end

    { "s.require_paths = %w[src ext]" => "src", "s.require_path = 'src'" => "src", "s.require_paths << 'src'" => "lib",
      "s.require_paths = [\n'src'\n]" => "src", "# s.require_paths = ['src']" => "lib" }.each do |line, root|
      it "reads #{line.inspect} in the gemspec at a path" do
        write("near/near.gemspec", "raise\nGem::Specification.new do |s|\n  s.name = NAME\n  #{line}\nend\n")
        touch("near/src/near.rb", "near/lib/near.rb")
        lock(rest: section("PATH", ["near (1.0)"], remote: "../near") + section("PATH", ["far (1.0)"], remote: "far"))

        expect([path_of("near"), finder.missing]).to eq ["near/#{root}/near.rb", %w[far]]
      end
    end

    it "has the Bundler that wrote it" do
      %w[2.3.0 2.5.0].each { install("bundler", _1) }
      lock(rest: "BUNDLED WITH\n   2.3.0\n")

      expect([path_of("bundler"), locked_ids]).to eq ["home/gems/bundler-2.3.0/lib/bundler.rb", []]
    end

    it "is found from within another bundle" do
      install("rack", "2.0")
      lock("rack (2.0)")
      ENV.update("BUNDLER_ORIG_GEM_HOME" => "#{folder}/home", "GEM_HOME" => "#{folder}/elsewhere", "GEM_PATH" => "",
                 "BUNDLE_GEMFILE" => "#{folder}/elsewhere/Gemfile")

      expect(path_of("rack")).to eq "home/gems/rack-2.0/lib/rack.rb"
    end

    it "is found by a Ruby that starts without RubyGems, and Bundler is not loaded" do
      install("rack", "2.0")
      lock("rack (2.0)")
      script = 'p RIL.const_get(:Internal)::LibraryFinder.new("project").locked.map(&:id), defined?(Bundler)'

      expect(ruby(*%w[--disable-gems -rril -rril/project/libraries/finder -e], script).out)
        .to eq "[\"rack-2.0\"]\nnil\n"
    end
  end

  describe "Bundler's path" do
    before { lock("rack (2.0)") }

    def home_of_rack = short(finder_at("project").find("rack").path).split("/#{scope}").first

    it "comes from the project's settings, the environment and the user's settings, in that order" do
      %w[project/vendor/bundle user/global project/variable project/local].each do |path|
        install("rack", "2.0", home: "#{path}/#{scope}")
      end
      homes = [home_of_rack]
      write("user/.bundle/config", "---\nBUNDLE_PATH: ~/global\n")
      homes << home_of_rack
      ENV["BUNDLE_PATH"] = "variable"
      homes << home_of_rack
      write("project/.bundle/config", "---\r\nBUNDLE_PATH: \"local\"\r\n")

      expect(homes << home_of_rack).to eq %w[project/vendor/bundle user/global project/variable project/local]
    end

    it "hides the system's gems, but not the default gems" do
      install("rack", "2.0")
      install_default("json", "2.6", %w[json.rb])
      lock("json (2.6)", "rack (2.0)")
      ENV["BUNDLE_DEPLOYMENT"] = "true"

      expect([locked_ids, finder.missing]).to eq [%w[json-2.6], %w[rack]]
    end
  end

  describe "a feature" do
    it "is a Ruby file rather than a compiled one, wherever that is" do
      install("fast", "1.0", %w[lib/fast.so lib/only.bundle])
      touch("ruby/fast.rb")
      lock("fast (1.0)")

      expect(%w[fast fast.rb fast.so only only.so only.rb].map { path_of(_1)&.sub("home/gems/fast-1.0/", "") })
        .to eq ["ruby/fast.rb", "ruby/fast.rb", "lib/fast.so", "lib/only.bundle", "lib/only.bundle", nil]
    end

    it "may be in the folder of a gem's extensions" do
      install("fast", "1.0", extension: true)
      touch(built = "home/extensions/x86_64-linux/#{Gem.extension_api_version}/fast-1.0/fast/native.so")

      expect([path_of("fast/native"), finder.find("fast").library.compiled?]).to eq [built, true]
    end

    it "is in the newest gem that has it when there is no bundle" do
      install("rack", "2.9", %w[lib/rack.rb lib/rack/old.rb])
      install("rack", "2.10", home: "other")
      install("rack", "3.0", platform: "java")

      expect(%w[rack rack/old].map { finder.find(_1).library.version }).to eq %w[2.10 2.9]
    end

    it "is Ruby's own unless a default gem has a newer version" do
      %w[json set].each { install_default(_1, "2.0", ["#{_1}.rb"]) }
      touch("ruby/plain.rb")
      [%w[json 3.0], %w[set 1.0], %w[plain 9.0]].each { install(*_1) }

      expect(%w[json set plain].map { path_of(_1) }).to eq %w[home/gems/json-3.0/lib/json.rb ruby/set.rb ruby/plain.rb]
    end

    it "has no file if it is built into Ruby" do
      expect(%w[thread enumerator fiber rational complex.so ruby2_keywords].map { finder.find(_1).to_a })
        .to all eq [nil, nil]
    end

    it "is not found if it is no name on the load path" do
      touch("ruby/a.rb", "ruby/b/c.rb", "ruby/folder.rb/x.rb", "secret.rb")
      features = ["", "a\0", "a\xFF", "a\xFF".b, "./a", "/a", "b/../../secret", "b", "folder", "b/#{"c" * 5000}"]

      expect(features.map { finder.find(_1) }).to all be_nil
    end
  end

  describe "a library" do
    it "has the files of its require paths and of an engine, without templates" do
      wanted = %w[app/models/post.rb lib/blog.rb lib/blog/templates/page.rb lib/generators/blog.rb src/größe.rb]
      unwanted = %w[lib/generators/blog/templates/a.rb test/a.rb sig/a.rbs]
      install("blog", "1.0", wanted + unwanted, paths: %w[src lib])
      lock("blog (1.0)")

      expect(finder.find("größe").library).to be(finder.locked.first).and have_attributes(
        name: "blog", version: "1.0", compiled?: false, files: wanted.map { "#{folder}/home/gems/blog-1.0/#{_1}" },
        signature_folder: "#{folder}/home/gems/blog-1.0/sig"
      )
    end

    it "is not missing for having no Ruby files, but is if its files are gone" do
      install("rails", "7.0", [], files: %w[README.md])
      install("gone", "1.0", [], files: %w[lib/gone.rb])
      touch("vendor/rails/observers.rb")
      lock("rails (7.0)", "gone (1.0)")

      expect([finder.locked.map(&:files), finder.missing]).to eq [[[]], %w[gone]]
    end

    it "has its own share of a shared folder" do
      install("ldap", "1.0", [], files: %w[lib/net/ber.rb lib/net/ldap.rb lib/net/ldap/dn.rb test/net.rb])
      %w[mail mail-queue].each { install(_1, "1.0", []) }
      touch(*%w[net/ber net/ldap net/ldap/dn net/ssh mail mail/body mail/queue].map { "vendor/#{_1}.rb" })
      touch("ruby/mail.rb", "arch/mail/native.so")
      lock("ldap (1.0)", "mail (1.0)", "mail-queue (1.0)")

      expect(finder.locked.map { [files_of(_1), _1.compiled?] }).to eq [
        [%w[vendor/net/ber.rb vendor/net/ldap.rb vendor/net/ldap/dn.rb], false],
        [%w[vendor/mail.rb vendor/mail/body.rb], true], [%w[vendor/mail/queue.rb], false]
      ]
    end

    it "is a stem of the standard library if no gem has the file" do
      touch("ruby/net/http.rb", "ruby/net/http/header.rb", "ruby/net/ftp.rb")
      library = finder.find("net/http/header").library

      expect(library).to be(finder.find("net/http").library)
        .and have_attributes(name: "net/http", version: nil, id: /\A[\w.@%-]+\z/, signature_folder: nil)
      expect(files_of(library)).to eq %w[ruby/net/http.rb ruby/net/http/header.rb]
    end

    it "is a default gem with the compiled files that it lists" do
      install_default("date", "3.2", %w[date.rb date_core.so])
      lock

      expect(finder.find("date_core").library).to be(finder.find("date").library).and be_compiled
    end
  end

  describe "a collection of signatures" do
    def collection(name = "project") = finder_at(name).collection_folders.map { short(_1) }

    it "has the newest version of each gem, and is found from below" do
      touch(*%w[a/1.9 a/1.10 b/0].map { "project/.gem_rbs_collection/#{_1}/x.rbs" })

      expect([collection("project/lib"), collection("other")])
        .to eq [%w[project/.gem_rbs_collection/a/1.10 project/.gem_rbs_collection/b/0], []]
    end

    it "has the path and the versions of its lock file" do
      write("project/rbs_collection.yaml", "path: old\n")
      write("project/rbs_collection.lock.yaml", "path: types\ngems:\n- name: a\n  version: '1.0'\n")
      touch("project/types/a/1.0/x.rbs", "project/types/a/2.0/x.rbs", "project/old/b/1.0/x.rbs")

      expect(collection).to eq %w[project/types/a/1.0]
    end

    { "path: [" => "line ", "- a" => "a mapping", "path: 1" => "names a folder" }.each do |yaml, reason|
      it "is in the usual place if its settings are #{yaml.inspect}" do
        write("project/rbs_collection.yaml", yaml)
        touch("project/.gem_rbs_collection/a/1/x.rbs")

        expect([collection, finder.errors.map(&:reason)])
          .to match [%w[project/.gem_rbs_collection/a/1], [include(reason)]]
      end
    end
  end
end
