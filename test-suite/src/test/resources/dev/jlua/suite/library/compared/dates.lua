-- os.date and os.time in the zone that TZ names.
local show = require "show"
local random = math.random
local everything = ("aAbBcCdDeFgGhHIjklmMnpPrRStTuUVwWxXyYzZ%EOq+5-"):gsub(".", "%%%0|")

math.randomseed(1)
for round = 1, 600 do
  local instant = random(-2 ^ 30, 2 ^ 30 - 2) * (round % 10 == 0 and 60 or 3)
  show(instant, os.date(everything, instant), os.date("!" .. everything, instant), os.date("*t", instant))
  local fields = {year = random(1960, 2050), month = random(-14, 26), day = random(-40, 70), min = random(-100, 100),
    hour = random(3) > 1 and random(-30, 50) or nil, sec = random(-4000, 4000)}
  show(fields, os.time(fields))
  fields.isdst = random(2) == 1
  show(os.time(fields))
end
-- Around the changes of the clocks.
for _, date in ipairs{{3, 14}, {3, 28}, {4, 4}, {10, 3}, {10, 31}, {11, 7}} do
  for minutes = 0, 240, 30 do
    local fields = {year = 2021, month = date[1], day = date[2], hour = 0, min = minutes}
    show(fields, os.time(fields))
    for _, summer in ipairs{true, false} do
      fields.isdst = summer
      show(os.time(fields))
    end
  end
end
-- Around a leap second, which the zones under right/ count.
for instant = 1483228824, 1483228829 do
  local fields = os.date("*t", instant)
  show(fields, os.time(fields), os.date("!%c %V", instant), os.time{year = 2017, month = 1, day = 1, hour = 0, min = 59, sec = instant % 100 + 33})
end
show(os.date("", 0), os.date("!", 0), os.date("%", 0), os.date("a\0b", 0), os.date("*tx", 0), os.date(nil, 86400))
show(os.date("!%Y", 2 ^ 55), os.date("%Y", 2 ^ 60), os.date("!*t", -2 ^ 60), os.date("!%Y %C %y %F", -7e10), os.date("!%c", 1.9))
show(pcall(os.time, {year = 2000, month = 1}))
show(pcall(os.time, {}))
show(pcall(os.time, {day = "1", month = "2", year = "2003", hour = {}}))
show(pcall(os.time, setmetatable({}, {__index = function(_, key) return key == "year" and 2001 or 1 end})))
show(pcall(os.time, 5))
show(pcall(os.date, {}))
show(pcall(os.date, "%c", "soon"))
show(os.time{year = 2 ^ 31 - 1, month = 2 ^ 30, day = 1})
