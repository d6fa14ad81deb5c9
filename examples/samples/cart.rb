# A sample with mistakes in it, for `ril check examples` to find.
class Cart
  def total(items, member)
    discount = 0
    discount = member ? 10 : 5
    items.sum(&:price) - discount
  end

  def shipping(weight)
    if weight > 20
      return 15
    else
      return 5
    end
    log("shipping was computed")
  end
end
