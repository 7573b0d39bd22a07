-- cjson: encoding records, one by one and as a list, and a long list of numbers.
local cjson = require "cjson"
local records, numbers = {}, {}
for i = 1, 400 do
  records[i] = {
    id = i, name = "user " .. i, email = "user" .. i .. "@example.com", active = i % 2 == 0,
    score = i / 8, tags = {"new", "t" .. i % 10}, address = {city = "Zürich", zip = "" .. i * 37},
    note = cjson.null, bio = 'Line one.\nA "quoted" second line, which is a good deal longer.',
  }
end
for i = 1, 1000 do numbers[i] = {i / 13, i * 7919} end

local function run()
  local bytes = 0
  for _ = 1, 100 do
    bytes = bytes + #cjson.encode(records) + #cjson.encode(numbers)
    for i = 1, #records do bytes = bytes + #cjson.encode(records[i]) end
  end
  return tostring(bytes)
end

if ... then return run end
print(run())
