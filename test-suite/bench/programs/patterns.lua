-- Lua patterns on a web server's log: match, gmatch, gsub and find.
local seed
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit + 1
end

local function makeLog(count)
  seed = 4
  local methods, pages = {"GET", "POST", "PUT"}, {"index", "search", "cart/items", "user/profile"}
  local lines = {}
  for i = 1, count do
    lines[i] = ('  192.0.2.%d - [2020-%02d-%02d] "%s /%s?id=%d&q=red%%20shoes+(size%%3D%d)" %d %d  '):format(
      random(250), random(12), random(28), methods[random(3)], pages[random(4)], random(9999),
      random(50), 100 * random(4) + 100, random(50000))
  end
  return table.concat(lines, "\n")
end

local log = makeLog(4000)

local function unescape(text)
  return (text:gsub("%+", " "):gsub("%%(%x%x)", function(hex) return string.char(tonumber(hex, 16)) end))
end

local function run()
  local bytes, decoded, failures, rendered = 0, 0, 0, 0
  for _ = 1, 12 do
    for line in log:gmatch("[^\n]+") do
      local trimmed = line:match("^%s*(.-)%s*$")
      local host, date, method, target, status, size =
        trimmed:match('^([%d.]+) %- (%b[]) "(%u+) (%S+)" (%d+) (%d+)$')
      bytes = bytes + tonumber(size)
      if status:find("^[45]") and target:find("cart", 1, true) then failures = failures + 1 end
      for key, value in target:gmatch("[?&](%w+)=([^&]*)") do decoded = decoded + #key + #unescape(value) end
      local fields = {host = host, method = method, day = date:gsub("(%d+)-(%d+)-(%d+)", "%3/%2/%1")}
      rendered = rendered + #("$method from $host on $day"):gsub("%$(%w+)", fields)
    end
  end
  return ("%d %d %d %d"):format(bytes, decoded, failures, rendered)
end

if ... then return run end
print(run())
