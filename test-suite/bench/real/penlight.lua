-- Penlight fills a template, parses the result as XML, searches it, and writes and reads it as Lua.
local job = require("job")
local template, xml, pretty = require("pl.template"), require("pl.xml"), require("pl.pretty")
local stringx, tablex, List = require("pl.stringx"), require("pl.tablex"), require("pl.List")
local page = [[
<orders>
# for _, order in ipairs(orders) do
  <order id="$(order.id)" paid="$(order.paid)"><note>$(escape(order.note))</note>
#   for _, item in ipairs(order.items) do
    <item count="$(item.count)"><name>$(escape(item.name))</name><price>$(item.price)</price></item>
#   end
  </order>
# end
</orders>]]
local bytes, found = 0, 0
for _ = 1, 330 do
  local orders = job.orders(50)
  local text = assert(template.substitute(page, {orders = orders, escape = xml.xml_escape, ipairs = ipairs}))
  local document = assert(xml.parse(text, false, true))
  local names = List(document:get_elements_with_name("name")):map(function(name) return name:get_text() end)
  found = found + #names:map(stringx.title):filter(function(name) return stringx.count(name, "n") > 1 end)
  local written = pretty.write(orders)
  assert(tablex.deepcompare(assert(pretty.read(written)), tablex.deepcopy(orders)))
  bytes = bytes + #xml.tostring(document, "", "  ") + #written
end
print(bytes, found)
