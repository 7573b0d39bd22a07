local bytes = {}
for code = 0, 255 do bytes[#bytes + 1] = string.char(code) end
bytes = table.concat(bytes)
for letter in ("acdlpsuwxz"):gmatch(".") do
  print(letter, select(2, bytes:gsub("%" .. letter, "")), select(2, bytes:gsub("%" .. letter:upper(), "")))
end
for _, set in ipairs{"[c-f]", "[%d.]", "[]x]", "[x-]", "[%]%-^]", "[^%z\1-z\127-\255]", "[z-a]"} do
  local members = {}
  for member in bytes:gmatch(set) do members[#members + 1] = member end
  print(table.concat(members))
end
