-- Building strings: concatenation, formatting, buffers, slices and case changes.
local seed
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit + 1
end

local syllables = {"an", "ber", "co", "dil", "en", "for", "gu", "hal", "is", "jo", "ka", "lum"}

local function makeWord()
  local word = ""
  for _ = 1, random(3) + 1 do word = word .. syllables[random(#syllables)] end
  return word
end

local function capitalize(word)
  return word:sub(1, 1):upper() .. word:sub(2)
end

local function padRight(text, width)
  return text .. (" "):rep(width - #text)
end

local function makeReport(rows)
  local lines = {}
  for row = 1, rows do
    local name = capitalize(makeWord()) .. " " .. capitalize(makeWord())
    local cents = random(1000000)
    local price = ("%d.%02d"):format(math.floor(cents / 100), cents % 100)
    lines[#lines + 1] = "<tr id='" .. row .. "'><td>" .. padRight(name, 28) .. "</td><td>" .. price
      .. "</td><td>" .. name:lower():reverse() .. "</td></tr>"
  end
  return table.concat(lines, "\n")
end

local function countTags(text)
  local count = 0
  for i = 1, #text do
    if text:sub(i, i) == "<" then count = count + 1 end
  end
  return count
end

local function run()
  seed = 3
  local bytes, tags = 0, 0
  for pass = 1, 40 do
    local report = makeReport(1500)
    bytes = bytes + #report
    if pass % 5 == 0 then tags = tags + countTags(report) end
  end
  return ("%d %d"):format(bytes, tags)
end

if ... then return run end
print(run())
