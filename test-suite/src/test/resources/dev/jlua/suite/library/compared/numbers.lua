-- tostring and tonumber on random numbers and on random near-numerals.
local show = require "show"
local random = math.random
local pieces = {"0", "1", "7", "9", "10", "123456789", "00", ".", ".", "e", "E", "-", "+", "0x", "0X", "p", "f", "z",
  " ", "\t", "\n", "\0", "inf", "nan", "INFINITY", "(", ")", "308", "324"}

math.randomseed(tonumber((...)) or 1)
for _ = 1, 20000 do
  local parts = {}
  for i = 1, random(5) do parts[i] = pieces[random(#pieces)] end
  local text, base = table.concat(parts), random(2, 36)
  show(text, tonumber(text), base, tonumber(text, base), tonumber(text, 16), (pcall(function() return text + 0 end)))
  local value = math.ldexp(random(0, 2 ^ 30) * 2 ^ 22 + random(0, 2 ^ 22), random(2) == 1 and random(-70, 20) or random(-1130, 975))
  print(value, -value, math.floor(value), value .. "", tonumber(("%.17g"):format(value)) == value)
end
print(1e15, 1e14, 123456789012345, 0.1, 1 / 3, -1 / 0, 2 ^ 53, 2 ^ 63, tonumber("nan"), tonumber("-nan"))
