# frozen_string_literal: true

require "rexml/document"

document = REXML::Document.new(<<~XML)
  <?xml version="1.0" encoding="UTF-8"?>
  <!DOCTYPE shop [<!ENTITY hot "boiling">]>
  <shop xmlns:t="urn:tea"><!-- stock --><t:item id="1">green &hot;</t:item><item id="2"><![CDATA[a<b]]></item></shop>
XML
puts REXML::XPath.match(document, "//item[@id > 1]"), REXML::XPath.first(document, "count(/shop/*)")
document.root.add_element("item", "id" => "3").add_text("black")
document.elements.each("shop/item") { |item| item.attributes["seen"] = item.text }
document.root.delete_element("item")
document.write($stdout, 2)
puts document
