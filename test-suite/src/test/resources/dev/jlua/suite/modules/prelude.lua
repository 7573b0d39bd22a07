-- Stands before each script here. It makes no global, since Redis allows none.
local state, lines = SEED, {}
local function random(count)
  state = (state * 16807 + 11) % 2147483647
  return state % count + 1
end
local function pick(...) return (select(random(select("#", ...)), ...)) end
local function some(most, make)
  local parts = {}
  for i = 1, random(most + 1) - 1 do parts[i] = make() end
  return table.concat(parts)
end

local function text(value, depth)
  if type(value) == "string" then
    return '"' .. value:gsub("[^ -~]", function(c) return "\\" .. c:byte() end) .. '"'
  elseif type(value) == "number" then
    return value ~= value and "nan" or ("%.17g"):format(value)
  elseif type(value) == "table" and depth < 6 then
    local parts = {}
    for key, item in pairs(value) do parts[#parts + 1] = text(key, 6) .. "=" .. text(item, depth + 1) end
    return "{" .. table.concat(parts, ",") .. "}"
  end
  return (type(value) == "boolean" or value == nil) and tostring(value) or type(value)
end
local function show(...)
  local parts = {}
  for i = 1, select("#", ...) do parts[i] = text((select(i, ...)), 0) end
  lines[#lines + 1] = table.concat(parts, " ")
  return ...
end
local function try(f, ...) return show(pcall(f, ...)) end

local function number()
  return pick(random(300) - 150, 2 ^ random(66) * pick(1, -1) + random(3) - 2, random(1000) / 8,
    random(1000) / 7, 10 ^ (random(80) - 40), pick(0, 1 / 0, -1 / 0))
end
local function bytes(most) return some(most, function() return string.char(random(256) - 1) end) end
local function value(depth)
  local kind = random(depth > 3 and 4 or 7)
  if kind <= 4 then return pick(number(), bytes(pick(4, 40, 300)), pick(true, false), "word") end
  local made = {}
  for i = 1, pick(0, 2, 5, random(20)) do
    made[kind == 5 and i or kind == 6 and "k" .. random(99) or pick(i, i, 3 * i, "1", i + 0.5, -i)] = value(depth + 2)
  end
  return made
end
local function damaged(data, noise)
  local at = random(#data + 1)
  return data:sub(1, at - 1) .. pick("", noise, noise) .. pick("", data:sub(at), data:sub(at + 1), data:sub(at + 1))
end
