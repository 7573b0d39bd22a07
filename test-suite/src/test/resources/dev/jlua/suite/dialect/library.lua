-- Calls the extended dialect's functions with seeded arguments. Lua 5.4 prints the same.
local state = tonumber(...)
local function random(count)
  state = (state * 16807 + 11) % 2147483647
  return state % count + 1
end
local function pick(...) return (select(random(select("#", ...)), ...)) end

local function text(value)
  if type(value) == "number" then
    return value ~= value and "nan" or ("%.14g"):format(value)
  elseif type(value) == "string" then
    -- The two name a function in different ways when pcall calls it.
    value = value:gsub("^(bad argument #%d+ to )%b''", "%1")
    return (value:gsub("[^ -~]", function(c) return "\\" .. c:byte() end))
  end
  return (type(value) == "boolean" or value == nil) and tostring(value) or type(value)
end
local function show(...)
  local values = table.pack(...)
  for i = 1, values.n do values[i] = text(values[i]) end
  print(table.concat(values, " | "))
  return ...
end
local function try(f, ...) return show(pcall(f, ...)) end

local function bytes(count)
  local parts = {}
  for i = 1, count do
    parts[i] = pick("a", "\0", "é", "€", "\u{10348}", "\u{D800}", "\u{7FFFFFFF}", "z", "\1", "\255",
      "\128", "\192\128", "\226\130", "\254", "\u{110000}", "\0\0\0")
  end
  return table.concat(parts)
end

for _ = 1, 1500 do
  local s, i, j, lax = bytes(random(5) - 1), random(17) - 9, pick(nil, random(17) - 9), pick(true, nil)
  show(s, i, j, lax)
  try(utf8.len, s, i, j, lax)
  try(utf8.len, s, nil, nil, lax)
  try(utf8.codepoint, s, i, j, lax)
  try(utf8.offset, s, random(9) - 5, j)
  try(utf8.char, random(2 ^ random(30)), pick(0, 127, 128, -1, 2 ^ 31, 1.5, "65"))
  show(s:gsub(utf8.charpattern, "<%0>"))
  if utf8.len(s, 1, -1, lax) then
    for position, code in utf8.codes(s, lax) do show(position, code) end
  else
    show((pcall(function() for _ in utf8.codes(s .. "\255", lax) do end end)))
  end
end

for _ = 1, 3000 do
  local format, values = "", {}
  for _ = 1, random(4) do
    local option = pick("b", "B", "h", "H", "i", "I", "l", "j", "J", "T", "f", "d", "n", "i3", "I2", "i9",
      "I16", "s", "s1", "z", "c3", "c0", "x", "Xi4", "Xd", "<", ">", "=", "!", "!4", " ", "!8",
      pick("i17", "c", "X", "Xz", "y", "!3", "i0"))
    format = format .. option
    if option:find("^[szc]") then
      values[#values + 1] = pick(bytes(random(3) - 1), "abc", ("x"):rep(256))
    elseif option:find("^[^xX<>=! ]") then
      values[#values + 1] = pick(0, 1, -1, 127, 128, 255, -129, 65536, -2 ^ 31, 2 ^ 40, 0.1, random(100), 2 ^ 63)
    end
  end
  show(format, table.unpack(values))
  local ok, packed = try(string.pack, format, table.unpack(values))
  try(string.packsize, format)
  try(string.unpack, format, ok and packed or bytes(6))
  try(string.unpack, format, bytes(random(9)), random(11) - 5)
end

for _ = 1, 300 do
  local list, other = {1, 2, 3, 4, 5}, pick(nil, {})
  local target = table.move(list, random(7) - 1, random(7) - 1, random(7) - 1, other)
  show(target == list, table.unpack(target, 0, 12))
  show(pick("", "ab", ("x"):rep(30)):rep(random(5) - 2, pick(nil, "", ", ", 7)))
  try(math.log, pick(random(1000), 2 ^ (random(80) - 40), 1000, 0, 0.001), pick(nil, 2, 10, 3, 0.5))
  show(bytes(4):gsub(pick("%g+", "%G", "[%g\1]", "[^%G]"), "<%0>"))
end
for power = -1074, 1023 do assert(math.log(2 ^ power, 2) == power) end

try(table.move, {}, 1, 2 ^ 62, 2 ^ 62 + 2 ^ 61)
try(table.move, {}, -2 ^ 63, 1, 1)
try(table.move, 1, 1, 2, 3)
table.move(setmetatable({}, {__index = function(_, key) return key * 2 end}), 1, 2, 5,
  setmetatable({}, {__newindex = function(_, key, value) show(key, value) end}))
show(table.pack().n, table.pack(nil, nil).n, rawlen({1, 2}), rawlen("abc"))
try(rawlen, 1)
show(xpcall(function(...) return ... end, print, 1, nil, 3))
show(xpcall(error, function(message) return message .. "!" end, "text", 0))

local function reader(source)
  return function() local piece = source source = nil return piece end
end
local chunk = string.dump(function() return 42 end)
show(load("return x, ...", "=name", "t", {x = 1})(2))
show(load(reader("goto last ::last:: return x"), nil, nil, {x = 3})())
show(load(chunk, "c", "b")(), load(chunk, "c", "t"))
show(load("x = 1", "c", "b"))
show(load(reader(chunk), "c", "t"))
show(load("x = ="))
show(load("goto nowhere", "=name"))
show(loadfile(arg[0], "b"))
show(package.searchpath("a.b", "./?.lua;/none/?/?.x"))
show(package.searchpath("a_b", "?", "_", "-"))
show(package.searchpath("library", arg[0]:gsub("library", "?"), "") == arg[0])

show(coroutine.isyieldable(), coroutine.isyieldable(coroutine.create(function() end)))
coroutine.wrap(function()
  show(coroutine.isyieldable(), pcall(coroutine.isyieldable))
  table.sort({1, 2}, function() show(coroutine.isyieldable()) end)
end)()
show(coroutine.wrap(function() return pcall(coroutine.yield, "across pcall") end)())
for key in pairs(setmetatable({}, {__pairs = function() return next, {own = 1} end})) do show(key) end
