# frozen_string_literal: true

module RIL
  module Internal
    # The records of a project's questions and answers. A +key+ is the one name of a file, as Keys gives it.
    module Native
      # A file to load.
      ProjectFile = Struct.new(:key, :path, :version)

      # Files of one library to read. Each cache is how the paths of their entries there start, or nil.
      LibraryBatch = Struct.new(:paths, :compiled, :summary_cache, :body_cache)

      # What a file of a library requires. +computed+ says that it also loads files whose paths it does not spell.
      LibraryLoads = Struct.new(:path, :features, :relative_features, :computed)

      # What a project stands on. Missing libraries may define the one kind of modules, and add to the other.
      LibraryChoice = Struct.new(:paths, :signature_folders, :any_missing, :missing_modules, :extended_modules)

      # The line counts from 1, and the column counts characters from 0.
      Cursor = Struct.new(:key, :line, :column)

      # A HeldFile, and the version of Ruby that it is written for.
      FileToLower = Struct.new(:file, :version)

      InferredType = Struct.new(:classes, :complete, :observed, :text, :elements, :ancestry)

      # +scope+ is a number within the program of +file+. All but +name+ may be nil.
      CalledMethod = Struct.new(:name, :location, :file, :scope)

      # +node+ is a number within the program of +file+.
      CallSite = Struct.new(:file, :node)

      # +name+ is nil if it is not known.
      ResolvedConstant = Struct.new(:name)

      # A method, a class body or a file. +location+ is that of its name, and +extent+ covers all of it.
      Callable = Struct.new(:name, :location, :extent)

      # A guess rests on the name alone.
      CallEdge = Struct.new(:caller, :callee, :location, :guess)

      # The same with names for its +caller+ and its +callee+.
      GraphEdge = Struct.new(:caller, :callee, :location, :guess)

      # +distance+ is how far up the ancestors the +owner+ is.
      Completion = Struct.new(:name, :kind, :owner, :distance)

      # A call that surely raises. +complaint+ says what is wrong with the arguments, and is nil if there is no such
      # method.
      Mistake = Struct.new(:location, :name, :receivers, :complaint, :by_signature, :suggestion, :core_ancestors)

      # One of Ruby's own classes and modules, or its singleton class.
      CoreAncestor = Struct.new(:name, :singleton)

      Mixin = Struct.new(:kind, :name)

      # A +relative+ feature starts at the folder of the file that requires it.
      Requirement = Struct.new(:feature, :relative)

      # What the signatures of Ruby's core declare. +arity+ counts the type parameters.
      CoreClass = Struct.new(:name, :arity, :is_module, :method_names)
    end
  end
end
