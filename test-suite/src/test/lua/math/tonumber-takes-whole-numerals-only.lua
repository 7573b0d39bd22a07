for _, text in ipairs{"  7  ", "+.5", "5.", "-1E-2", "0x1f", "1 2", "1e", ".", "- 1", "0x", "", "1a"} do
  print("[" .. text .. "]", tonumber(text))
end
print(tonumber("1011", 2), tonumber(" ff ", 16), tonumber("Zz", 36), tonumber("8", 8), tonumber("1.5", 16))
print(tonumber(("1"):rep(40), 2), tonumber({}), tonumber(nil), tonumber(true))
