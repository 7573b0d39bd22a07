-- Each of these would exhaust a stack. All must end in an error that pcall catches.
local fails = require "fails"

local function endless(event, use)
  local meta = {}
  local a, b = setmetatable({}, meta), setmetatable({}, meta)
  meta[event] = function() return (use(a, b)) end
  fails("stack overflow", use, a, b)
end

endless("__index", function(a) return a.x end)
endless("__newindex", function(a) a.x = 1 end)
endless("__add", function(a, b) return a + b end)
endless("__concat", function(a, b) return a .. b end)
endless("__eq", function(a, b) return a == b end)
endless("__lt", function(a, b) return a < b end)
endless("__lt", function(a, b) table.sort{a, b} end)
endless("__call", function(a) return (a()) end)
endless("__tostring", function(a) return (tostring(a)) end)
endless("__tostring", function(a) print(a) end)
endless("__index", function(a) return (("x"):gsub(".", a)) end)
endless("__index", function(a) return (os.time(a)) end)

local function substitute() return (("x"):gsub(".", substitute)) end
fails("stack overflow", substitute)
local function order() table.sort({3, 2, 1}, order) end
fails("stack overflow", order)
local function each() table.foreach({1}, each) end
fails("stack overflow", each)
local function wrapped() return (coroutine.wrap(wrapped)()) end
fails("stack overflow", wrapped)
local function reader() error(select(2, load(reader)), 0) end
fails("stack overflow", reader)
local function protected() error(select(2, pcall(protected)), 0) end
fails("stack overflow", protected)
local function required() package.loaded.again = nil require "again" end
package.preload.again = required
fails("stack overflow", required)
local function deepSource() assert(loadstring("return " .. ("("):rep(150) .. "1" .. (")"):rep(150))) return (("x"):gsub(".", deepSource)) end
fails("syntax levels", deepSource)

-- Matching needs no stack.
local long = ("a"):rep(100000)
assert(long:find(("a?"):rep(100000)) and long:find(("a-"):rep(50000) .. "$") and (long .. "b"):match(".-b") == long .. "b")
assert((("("):rep(1e6) .. (")"):rep(1e6)):find("%b()"))
fails("too complex", string.find, long:rep(3), ("."):rep(300000))

fails("too many results", unpack, {}, 1, 1e8)
fails("too many results", unpack, {}, -2 ^ 31, 2 ^ 31 - 1)
fails("string slice too long", string.byte, long, 1, -1)
assert(#(""):rep(2 ^ 31 - 1) == 0)
print("survived")
