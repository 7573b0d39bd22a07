-- cjson: decoding records as a web API sends them, and a long list of numbers.
local cjson = require "cjson"
local records, numbers = {}, {}
for i = 1, 400 do
  records[i] = ([[{"id": %d, "name": "user %d", "email": "user%d@example.com", "active": %s,
    "score": %.3f, "tags": ["new", "t%d"], "address": {"city": "Z\u00fcrich", "zip": "%05d"},
    "note": null, "bio": "Line one.\nA \"quoted\" second line, which is a good deal longer."}]])
    :format(i, i, i, tostring(i % 2 == 0), i / 7, i % 10, i * 37)
end
for i = 1, 5000 do numbers[i] = ("[%.6f, %d]"):format(i / 13, i * 7919) end
local texts = {"[" .. table.concat(records, ",\n") .. "]", "[" .. table.concat(numbers, ",") .. "]"}

local function run()
  local sum = 0
  for _ = 1, 60 do
    sum = sum + cjson.decode(texts[1])[400].score + cjson.decode(texts[2])[5000][2]
    for i = 1, #records do sum = sum + #cjson.decode(records[i]).bio end
  end
  return ("%.3f"):format(sum)
end

if ... then return run end
print(run())
