-- Every function that is safe to call at random, with every mix of good and bad arguments.
local show = require "show"
local random = math.random
local makers = {
  function() return nil end, function() return true end, function() return false end,
  function() return 0 end, function() return 1 end, function() return 2 end, function() return -1 end,
  function() return 3.7 end, function() return -2.5 end, function() return 40 end,
  function() return "" end, function() return "2" end, function() return "abc" end, function() return "#" end,
  function() return "a\0b" end, function() return {} end, function() return {"x", "y", 3} end,
  function() return setmetatable({}, {__metatable = "locked", __tostring = function() return 42 end}) end,
  function() return function(...) return ... end end, function() return type end,
  function() return coroutine.create(function(...) return ... end) end, function() return newproxy() end,
}
local extremes = {2 ^ 31, -2 ^ 31, 2 ^ 32 + 2, 2 ^ 53, -2 ^ 53, 2 ^ 63, -2 ^ 63, 1e300, 1 / 0, -1 / 0, 0 / 0, 2 ^ 31 - 1, 0.5, 1.5, -0.5}
local libraries = {
  _G = "assert error getfenv getmetatable ipairs loadstring newproxy next pairs pcall rawequal rawget rawset select "
    .. "setmetatable tonumber tostring type unpack xpcall",
  coroutine = "create resume running status wrap",
  string = "byte char dump find format gfind gmatch gsub len lower match rep reverse sub upper",
  table = "concat foreach foreachi getn insert maxn remove setn sort",
  math = "abs acos asin atan atan2 ceil cos cosh deg exp floor fmod frexp ldexp log log10 max min mod modf pow rad "
    .. "random sin sinh sqrt tan tanh",
  os = "difftime getenv",
  io = "type",
  debug = "getfenv getmetatable getupvalue setupvalue gethook",
  bit = "arshift band bnot bor bswap bxor lshift rol ror rshift tobit tohex",
  bit32 = "arshift band bnot bor btest bxor extract lrotate lshift replace rrotate rshift",
}
local takesExtremes = {math = true, bit = true, bit32 = true, byte = true, sub = true, find = true, select = true,
  char = true, remove = true, tonumber = true, difftime = true}

-- Fourteen digits, as print shows: the last bit of a transcendental function may differ.
local function rounded(ok, value, ...)
  if type(value) == "number" then return ok, tostring(value), ... end
  return ok, value, ...
end

math.randomseed(tonumber((...)) or 1)
for library in ("_G coroutine string table math os io debug bit bit32"):gmatch("%S+") do
  for name in libraries[library]:gmatch("%S+") do
    local subject = require(library)[name]
    local function call(...) return (function(...) return ... end)(subject(...)) end
    show(library, name, pcall(call))
    for round = 1, 260 do
      local arguments, count = {}, round <= #makers and 1 or random(2, 4)
      for i = 1, count do
        -- LuaBitOp crashes on a digit count of -2^31.
        if (takesExtremes[library] or takesExtremes[name]) and name ~= "tohex" and round > 120 then
          arguments[i] = random(2) == 1 and extremes[random(#extremes)] or random(-3, 35)
          if i == 1 and library == "string" and name ~= "char" then arguments[i] = "some 12 words" end
          if i == 1 and library == "table" then arguments[i] = {1, 2, 3} end
        else
          arguments[i] = makers[count == 1 and round or random(#makers)]()
        end
      end
      show(name, unpack(arguments, 1, count))
      show(rounded(pcall(call, unpack(arguments, 1, count))))
      if type(arguments[1]) == "table" then show(arguments[1]) end
    end
  end
end
