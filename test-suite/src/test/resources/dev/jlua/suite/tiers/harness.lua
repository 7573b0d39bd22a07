-- Runs generated programs and prints one line for each: a hash of every value it noted, and its
-- errors. A batch is this file followed by calls of check().
bit = require("bit")
local type, pairs, frexp, huge, byte = type, pairs, math.frexp, math.huge, string.byte
local hash, errors

local function mix(n) hash = (hash * 31 + n) % 2147483647 end

-- The sign of a NaN and the address of an object differ from run to run, so neither is noted.
function note(value)
  local kind = type(value)
  if kind == "string" then
    for i = 1, #value do mix(byte(value, i)) end
  elseif kind ~= "number" then
    mix(value == true and 1 or #kind)
  elseif value ~= value then
    mix(2)
  elseif value == 0 or value == huge or value == -huge then
    mix((value == 0 and 1 / value or value) > 0 and 11 or 12)
    mix(value == 0 and 13 or 14)
  else
    local fraction, exponent = frexp(value)
    mix(fraction * 2 ^ 53 % 1000003 + exponent)
  end
  return value
end

local function snapshot(t)
  local copy = {}
  for key, value in pairs(t) do copy[key] = value end
  return copy
end

local originals = {}

local function restoreLibraries()
  debug.setmetatable(nil, nil)
  for t, original in pairs(originals) do
    for key in pairs(t) do t[key] = original[key] end
    for key, value in pairs(original) do t[key] = value end
  end
end

local pcall, create, resume, status = pcall, coroutine.create, coroutine.resume, coroutine.status

local function inCoroutine(main, first)
  local thread = create(main)
  local ok, value = resume(thread, first)
  while status(thread) ~= "dead" do ok, value = resume(thread, note(value)) end
  -- Else lua5.1 would give the hook to a later coroutine that has the same address.
  debug.sethook(thread)
  return ok, value
end

local sethook, getinfo = debug.sethook, debug.getinfo

-- Returns main under a hook that notes where the program is after every so many instructions.
function counted(main, period)
  return function(first)
    sethook(function() mix(getinfo(2, "l").currentline) end, "", period)
    main(first)
  end
end

-- Runs main from pass 1; after an error, repairs the program's data and goes on with the next pass.
function drive(main, reset, asCoroutine)
  pass = 0
  for _ = 1, 12 do
    reset()
    local ok, message = (asCoroutine and inCoroutine or pcall)(main, pass + 1)
    debug.sethook()
    note(message)
    if ok then return end
    errors = errors .. " [" .. pass .. "] " .. (type(message) == "table" and "table" or message)
    local reached = pass
    restoreLibraries()
    pass = reached
  end
end

-- Under jlua, the test's standard input answers when compiled code is ready.
function awaitCompiler() io.read() end

function pause(value)
  if coroutine.running() then return coroutine.yield(value) end
  return value
end

-- Notes the caller's line, name and local variables.
function inspect()
  local info = debug.getinfo(2, "nl")
  note(info.currentline)
  note(info.name)
  for i = 1, 250 do
    local name, value = debug.getlocal(2, i)
    if not name or name == "(*temporary)" then break end
    note(name)
    if byte(name) ~= byte("(") then note(value) end
  end
end

-- Changes the caller's variable a behind its back.
function tamper(value)
  for i = 1, 2 do
    if debug.getlocal(2, i) == "a" then debug.setlocal(2, i, value) end
  end
end

function traceLines(count)
  debug.sethook(function(_, line)
    mix(line)
    count = count - 1
    if count == 0 then debug.sethook() end
  end, "l")
end

-- When objects die differs from run to run. So programs note only what holds at any pace: a local
-- keeps its object, code that makes no object sees no death, and every finalizer runs in the end.
local newproxy, getmetatable, collectgarbage = newproxy, getmetatable, collectgarbage
weak = setmetatable({}, {__mode = "kv"})
ledger = {made = 0, finalized = 0}

function ledger.finalize() ledger.finalized = ledger.finalized + 1 end

-- Returns an object with a finalizer, and its key in the weak table.
function track()
  local proxy = newproxy(true)
  getmetatable(proxy).__gc = ledger.finalize
  ledger.made = ledger.made + 1
  weak[ledger.made] = proxy
  return proxy, ledger.made
end

function isHeld(id)
  if id % 16 == 0 then collectgarbage() end
  return weak[id] ~= nil
end

heldAfterCollecting = setmetatable({}, {__index = function(_, id) return isHeld(id) end})

local function check(seed, source)
  hash, errors = 0, ""
  collectgarbage("setpause", seed % 3 == 0 and 100 or 200)
  local ok, message = pcall(assert(loadstring(source, "=program")))
  restoreLibraries()
  if ledger.made > 0 then
    collectgarbage()
    collectgarbage()
  end
  print(seed, hash, errors, ledger.made - ledger.finalized, ok or message)
  ledger.made, ledger.finalized = 0, 0
end

for _, t in pairs({_G, math, string, table, bit}) do originals[t] = snapshot(t) end
