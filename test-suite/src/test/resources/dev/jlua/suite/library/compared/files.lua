-- Files in every mode, the read formats, and what each failure says.
local show = require "show"
local random = math.random
local function put(name, text) local f = assert(io.open(name, "wb")) f:write(text) f:close() end
local function get(name) local f = assert(io.open(name, "rb")) local text = f:read("*a") f:close() return text end
local function try(f, ...) show(pcall(f, ...)) end

math.randomseed(tonumber((...)) or 1)
local pieces = {"12", " ", "\n", "\n", "word", "-3.5e2", "0x1F", "1e", "1e+", ".", "-", "nan", "inf", "infi", "0x", "0x.", "\r\n", "\0", "+.5"}
local formats = {"*l", "*n", "*n", "*a", 0, 1, 5, 5000}
local function text()
  local parts = {}
  for i = 1, random(0, 12) do parts[i] = random(25) == 1 and ("z"):rep(random(20000)) or pieces[random(#pieces)] end
  return table.concat(parts)
end
local function brief(...)
  local values = {...}
  for i, v in pairs(values) do if type(v) == "string" and #v > 60 then values[i] = #v .. ":" .. v:sub(-20) end end
  show(unpack(values, 1, select("#", ...)))
end
for _ = 1, 400 do
  put("data", text())
  local mode = ({"r", "rb", "r+", "w", "w+", "a", "a+", "r+b"})[random(8)]
  local file = assert(io.open("data", mode))
  show(mode, file:seek())
  for _ = 1, 8 do
    local action = random(6)
    if action <= 3 then brief(file:read(formats[random(#formats)], formats[random(#formats)]))
    elseif action == 4 then
      -- C leaves a write next to a read undefined without a seek between them.
      file:seek("cur")
      show(file:write(text(), random(100) / 8))
      show(file:flush())
    elseif action == 5 then show(file:seek(({"set", "cur", "end"})[random(3)], random(-6, 12)))
    else brief(file:read()) end
  end
  show(file:close())
  brief(get("data"))
end

put("data", "one\ntwo\n\nlast")
for line in io.lines("data") do show(line) end
local lines = io.lines("data")
while lines() do end
try(lines)
try(io.lines, "missing")
try(io.lines, nil)
for _, mode in ipairs{"", "x", "rw", "wx", "+"} do show(mode, io.open("data", mode)) end
for _, name in ipairs{"missing", "", "data/inside", "data/", "missing/inside", ("n"):rep(300)} do
  show(io.open(name))
  show(io.open(name .. "/deeper/x", "w"))
  show(os.remove(name))
  show(os.rename(name, "other"))
  show(loadfile(name))
end
show(io.open(".", "w"))
show(io.open("."):read(1))
show(io.open("."):read("*a"))
try(io.lines("."))
show(loadfile("."))
local full = io.open("/dev/full", "w")
show(full:write("x"), full:flush())
show(full:write("x"), full:close())

local file = io.open("data")
show(io.type(file), tostring(file), io.type(io.stdin), io.type(newproxy()), io.type(1))
for _, bad in ipairs{"*x", "l", "", {}, true} do try(function() file:read(bad) end) end
try(function() file:seek("middle") end)
try(function() file:setvbuf("some") end)
try(function() file:setvbuf() end)
try(function() file.read(5) end)
try(function() file.close() end)
try(function() io.stdout:write({}) end)
try(function() io.write(nil) end)
show(file:setvbuf("no"), file:read(2), file:setvbuf("full", 10), file:read(-1))
local fileLines = file:lines()
file:close()
show(io.type(file), tostring(file))
try(fileLines)
for _, method in ipairs{"close", "flush", "lines", "read", "seek", "setvbuf", "write"} do try(file[method], file) end
try(io.input, file)
show(io.stdout:close())
show(io.close())

-- What has left the buffer, under each kind of buffering.
for _, mode in ipairs{"no", "line", "full"} do
  local out = io.open("buffered", "w")
  out:setvbuf(mode)
  for _, part in ipairs{"ab", "c\nd", ("e"):rep(5000)} do out:write(part) show(mode, #get("buffered")) end
  out:close()
end

show(io.output("default") ~= io.stdout, io.write("a\n", 12, "\n"), io.flush(), io.close())
try(io.write, "x")
io.output(io.stdout)
show(io.input("default") ~= io.stdin, io.read(), io.read("*n"))
for line in io.lines() do show(line) end
io.input():close()
try(io.read)
try(io.lines)
try(io.input, "missing")
try(io.output, "missing/x")
try(io.input, {})

local scratch = io.tmpfile()
show(scratch:write("scratch"), scratch:seek("set", 2), scratch:read("*a"), scratch:close())
local name = os.tmpname()
show(name:match("^/tmp/lua_%w%w%w%w%w%w$") ~= nil, get(name), os.remove(name))
do io.open("dropped", "w"):write("flushed by the collector") end
collectgarbage()
show(get("dropped"))
put("caf\195\169 \255", "odd name")
show(os.rename("caf\195\169 \255", "\226\130\172"), get("\226\130\172"), io.open("caf\195\169 \255"))
show(os.setlocale(), os.setlocale("C"), os.setlocale("POSIX", "numeric"), os.setlocale("xx_YY"), os.setlocale(nil, "time"))
try(os.setlocale, "C", "colour")
