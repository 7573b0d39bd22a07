-- Random printf conversions.
local show = require "show"
local random = math.random
local function number()
  local kind = random(8)
  local value = kind == 1 and random() * 10 ^ random(-20, 22)
    or kind == 2 and random(0, 100000) / 2 ^ random(0, 12)
    or kind == 3 and random(0, 1e6) / 10 ^ random(0, 8)
    or kind == 4 and random() * 2 ^ random(-1000, 1023)
    or kind == 5 and tonumber("1e" .. random(-16, 20)) * (1 - random(0, 9) * 2 ^ -random(44, 53))
    or kind == 6 and random(0, 2 ^ 30) * 2 ^ random(0, 36) + random(0, 10) / 2
    or kind == 7 and random(0, 300)
    or ({0, 1 / 0, 2 ^ 63, 2 ^ 64, 2 ^ 31, 2 ^ 32, tonumber("nan")})[random(7)]
  -- Through text, so that a last bit in which pow may differ does not matter.
  if kind == 1 or kind == 3 then value = tonumber(("%.12g"):format(value)) end
  return random(3) == 1 and -value or value
end
local function pick(text) local at = random(#text) return text:sub(at, at) end
local strings = {"", "word", "a\0b", "line\r\n\"\\", ("long\0"):rep(30), ("x"):rep(99), "12", "0x10"}

math.randomseed(tonumber((...)) or 1)
for _ = 1, 25000 do
  local spec = "%"
  for _ = 1, random(30) == 1 and 6 or random(0, 2) do spec = spec .. pick("-+ #0") end
  if random(2) == 1 then spec = spec .. random(1, random(20) == 1 and 120 or 25) end
  if random(2) == 1 then spec = spec .. "." .. (random(9) == 1 and "" or random(0, random(9) == 1 and 110 or 18)) end
  spec = spec .. pick(random(40) == 1 and "aFlnp*%\0" or "cdiouxXeEfgGfgsq")
  local value = random(8) == 1 and strings[random(#strings)] or number()
  show(spec, value, pcall(string.format, "<" .. spec .. ">", value))
end
show(pcall(string.format, "%"))
show(pcall(string.format, "%", 1))
show(pcall(string.format, "%5", 1))
show(pcall(string.format, "a\0%%%d\0", 1))
