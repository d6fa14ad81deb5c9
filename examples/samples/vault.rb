class Vault
  class Locked < StandardError; end
  class Jammed < Locked; end

  def open(code)
    raise ArgumentError, "a code has four digits" unless code.size == 4

    turn(code)
  end

  def peek(code)
    open(code)
  rescue Locked
    nil
  end

  def turn(code)
    raise Jammed if code == "0000"
    raise Locked.new("wrong code") unless code == "4711"
  end
end
