-- Random patterns, well and badly formed, through every function that takes one.
local show = require "show"
local random = math.random
local pieces = {"a", "b", "c", "ab", "1", " ", ".", ".", "%a", "%d", "%s", "%w", "%W", "%S", "%p", "%u",
  "%l", "%x", "%c", "%z", "%Z", "%g", "%.", "%%", "[ab]", "[^a]", "[a-c]", "[%d_]", "[]]", "[^]]", "[a-]",
  "[%a-z]", "[a-%]]", "[\200-\255]", "[c-a]", "*", "*", "+", "+", "-", "-", "?", "(", ")", "()", "(.-)", "(%a+)",
  "(.)", "(a*)", "%1", "%2", "%0", "%b()", "%baa", "%f[%w]", "%f[%z]", "%f[^a]", "^", "$", "\200"}
local faults = {"[", "%", "%b", "%b(", "%f", "%fa", "[^", "[a%", "\0", "]"}
local letters = {"a", "a", "a", "b", "b", "c", "1", "2", " ", " ", "(", ")", "A", ".", "]", "-", "_", "\0", "\200", "\n", "^", "$"}
local replacements = {"x", "", "%0%0", "<%1>", "%2", "%%", "%", "%a", 7, {a = "A", b = false, c = 1, [1] = "one", ["1"] = {}},
  function(a, b) return b or (a ~= "a" and #tostring(a)) end}

local function joined(list, most)
  local parts = {}
  for i = 1, random(0, most) do parts[i] = list[random(#list)] end
  return table.concat(parts)
end

local function collect(subject, pattern)
  local found = {}
  for a, b in subject:gmatch(pattern) do found[#found + 1] = tostring(a) .. "|" .. tostring(b) end
  return table.concat(found, ",")
end

math.randomseed(tonumber((...)) or 1)
for _ = 1, 12000 do
  local pattern = joined(pieces, 5)
  if random(12) == 1 then pattern = pattern .. faults[random(#faults)] .. joined(pieces, 1) end
  if random(8) == 1 then pattern = "^" .. pattern elseif random(8) == 1 then pattern = pattern .. "$" end
  local subject = joined(letters, random(4) == 1 and 60 or 12)
  show(subject, pattern, pcall(string.find, subject, pattern, random(-3, 5), random(9) == 1))
  show(pcall(string.match, subject, pattern))
  show(pcall(collect, subject, pattern))
  show(pcall(string.gsub, subject, pattern, replacements[random(#replacements)], random(4) == 1 and random(-1, 2) or nil))
end

local everyByte = {}
for code = 0, 255 do everyByte[code + 1] = string.char(code) end
everyByte = table.concat(everyByte)
for letter in ("acdlpsuwxzACDLPSUWXZgy"):gmatch(".") do show(letter, everyByte:gsub("[^%" .. letter .. "]", "")) end
show(everyByte:upper(), everyByte:lower(), everyByte:reverse())
show(pcall(string.match, ("a"):rep(40), ("(a)"):rep(32)))
show(pcall(string.match, ("a"):rep(40), ("(a)"):rep(33)))
show(("ab"):rep(400):find(("a[b]"):rep(300)))
-- Callbacks that match other patterns must not disturb the substitution that called them.
show(("one two three"):gsub("(%a)(%a+)", function(first, rest)
  for i = 1, 700 do rest:find("(.)" .. i .. "%d*") end
  return rest:gsub(".", "%0.") .. first
end))
