-- Times each operation at a size and at ten times that size. Linear work grows about tenfold.
-- An operation takes the size, prepares its input, and returns the function to time.
local SIZE = 50000

local function words(n)
  local list = {}
  for i = 1, n do list[i] = "word" .. (i * 7919 % n) end
  return list
end
local function text(n) return table.concat(words(n), " ") end
local function scratch(content)
  local file = io.tmpfile()
  file:write(content)
  return file
end

local operations = {
  {"concat", function(n) local list = words(n) return function() return table.concat(list, ",") end end},
  {"insert-remove", function(n)
    return function()
      local list = {}
      for i = 1, n do table.insert(list, i) end
      for _ = 1, n do table.remove(list) end
    end
  end},
  {"insert-front", function(n)
    local list = words(n)
    return function() for _ = 1, 10 do table.insert(list, 1, table.remove(list, 1)) end end
  end},
  {"sort-numbers", function(n)
    return function() local list = {} for i = 1, n do list[i] = i * 7919 % n end table.sort(list) end
  end},
  {"sort-strings", function(n) return function() table.sort(words(n)) end end},
  {"sort-function", function(n)
    return function()
      local list = {}
      for i = 1, n do list[i] = i * 7919 % n end
      table.sort(list, function(a, b) return a > b end)
    end
  end},
  {"next", function(n)
    local set = {}
    for i, word in ipairs(words(n)) do set[word] = i end
    return function() local key = next(set) while key do key = next(set, key) end end
  end},
  {"rep-upper", function(n) return function() return ("abcdefghij"):rep(n):upper():reverse() end end},
  {"sub-byte", function(n)
    local s = text(n)
    return function() for i = 1, n * 4 do assert(string.char(s:byte(i)) == s:sub(i, i)) end end
  end},
  {"find-plain", function(n)
    local s = text(n)
    return function() local at = 0 repeat at = s:find(" ", at + 1, true) until not at end
  end},
  {"match-anchored", function(n)
    local s = text(n)
    return function() local at = 1 repeat at = s:match("^%w+%s*()", at) until not at end
  end},
  {"gmatch", function(n) local s = text(n) return function() for _ in s:gmatch("(%a+)(%d+)") do end end end},
  {"gsub-text", function(n) local s = text(n) return function() return s:gsub("(%a+)(%d+)", "%2%1") end end},
  {"gsub-function", function(n) local s = text(n) return function() return s:gsub("%a+", string.upper) end end},
  {"format", function(n) return function() for i = 1, n do string.format("%5d %s %.2f", i, "x", i / 7) end end end},
  {"format-quoted", function(n) local s = text(n) return function() return ("%q"):format(s) end end},
  {"tostring-tonumber", function(n) return function() for i = 1, n do tonumber(tostring(i / 7)) end end end},
  {"write", function(n)
    return function()
      local file = io.tmpfile()
      for i = 1, n do file:write("line ", i, "\n") end
      file:close()
    end
  end},
  {"read-lines", function(n)
    local file = scratch(table.concat(words(n), "\n"))
    return function() file:seek("set") for _ in file:lines() do end end
  end},
  {"read-long-line", function(n)
    local file = scratch(text(n))
    return function() file:seek("set") file:read("*l") file:seek("set") file:read("*a") end
  end},
  {"load-pieces", function(n)
    return function()
      local left = n
      assert(load(function() left = left - 1 return left > 0 and "x = y + 1\n" or nil end))
    end
  end},
}

local function milliseconds(operation, size, rounds)
  local run, best = operation(size), math.huge
  for _ = 1, rounds do
    local start = os.clock()
    run()
    best = math.min(best, os.clock() - start)
  end
  return best * 1000
end

local chosen = {}
for _, name in ipairs(arg) do chosen[name] = true end
print(("%-20s%10s%12s%8s"):format("operation", "ms", "ms at 10x", "growth"))
for _, entry in ipairs(operations) do
  if #arg == 0 or chosen[entry[1]] then
    -- The large size goes first, so that a JVM is warm for both.
    local large = milliseconds(entry[2], SIZE * 10, 4)
    collectgarbage()
    local small = milliseconds(entry[2], SIZE, 10)
    print(("%-20s%10.2f%12.2f%8.1f"):format(entry[1], small, large, large / small))
  end
end
