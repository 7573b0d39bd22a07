local json, cosmo, re = require "json", require "cosmo", require "re"
for _ = 1, 200 do
  local ok, encoded = pcall(json.encode, {number() % 1000, some(9, function() return pick("a", '"', "\n") end), {k = {}}})
  show(ok, ok and encoded, ok and json.decode(encoded))
  show(ok and (pcall(json.decode, damaged(encoded, pick("]", ",", '"')))))
end
show(cosmo.fill("$title: $rows[[$name=$size; ]]$if{$long}[[yes]],[[no]]", {
  title = "Sizes", long = false, ["if"] = cosmo.cif,
  rows = {{name = "a", size = 1}, {name = "b", size = 2}},
}))
show(re.match("a=1, bb=22", "{| ({| {:key: %a+ :} '=' {:value: %d+ :} |} ', '?)* |}"))
show(re.gsub("one two", "{%a} %a*", "%1."), re.find("abc123", "%d+"))
