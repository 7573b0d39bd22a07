-- The syntax of the extended dialect. LuaJIT, and lua5.1 with our chunk, print the same.
local function calls(functions)
  local results = {}
  for i = 1, #functions do results[i] = functions[i]() + functions[i]() end
  return table.concat(results, " ")
end

do
  local functions = {}
  for i = 1, 5 do
    local count = 10 * i
    functions[i] = function() count = count + 1 return count + i end
    if i % 2 == 0 then goto continue end
    local skipped = count
    count = skipped + 100
    ::continue:: ::also_the_end::
  end
  print("each pass has its own variables", calls(functions))
end

do
  local functions = {}
  ::again::
  local own = #functions
  functions[#functions + 1] = function() own = own + 1 return own end
  if #functions < 3 then goto again end
  print("a jump backwards makes a new local", calls(functions))
end

do
  local get
  while true do
    local kept = 7
    ::top::
    if get then break end
    get = function() return kept end
    goto top
  end
  local other = 0
  print("a break closes what a later closure has captured", get(), other)
end

do
  local trail = ""
  ::place::
  trail = trail .. "outer "
  if #trail < 20 then
    local kept = 1
    local function add() kept = kept + 1 end
    goto place
    trail = "skipped"
    ::place::
    add()
    trail = trail .. "inner " .. kept
  end
  print("a label hides one further out", trail)
end

do local goto = {goto = 1} goto.goto = goto.goto + 1 local copy = goto print(copy.goto) end

print(("\x41\x6a\xfF\x000"):byte(1, -1))
print(("\u{41}\u{7FF}\u{800}\u{20AC}\u{0010FFFF}"):byte(1, -1))
print("one \z

       two\z", 'three\z  \x20')
print(0x.8, 0xA.8p1, 0X1P-2, 0x1p+4, 0xe+1, 0x1.fffffffffffffp1023, 0x1p-1074, 0x3.)
print(select(2, pcall(function() error("lines are counted") end)):match(":(%d+):"))
