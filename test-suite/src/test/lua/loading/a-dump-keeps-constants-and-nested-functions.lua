local function sample(...)
  local function inner() return nil, true, false, -1.5, 1e300, #"a\0b" end
  return select("#", ...), inner()
end
local dumped = string.dump(sample)
print(loadstring(dumped)(1, 2))
print(string.dump(loadstring(dumped)) == dumped, #dumped)
