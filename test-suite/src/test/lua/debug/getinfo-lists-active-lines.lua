local function sample(a)
  local b = a + 1

  -- nothing here
  return b
end
local lines = {}
for line in pairs(debug.getinfo(sample, "L").activelines) do lines[#lines + 1] = line end
table.sort(lines)
print(unpack(lines))
