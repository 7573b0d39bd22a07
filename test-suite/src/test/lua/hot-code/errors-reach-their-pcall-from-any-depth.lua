local strict = setmetatable({}, {__index = error})
local function descend(depth, fail)
  if depth == 0 then return fail() end
  local kept = depth
  local function read() return kept end
  return descend(depth - 1, fail) + read()
end
local failures = {
  function() error("plain") end,
  function() return error("in a tail call", 0) end,
  function() assert(false, "asserted") end,
  function() return strict[0] end,
  function() for _ in error, "in an iterator", 0 do end end,
  function() ("x"):gsub(".", function() error("under a callback") end) end,
  function() return #("x"):gsub(".", function() return select(2, pcall(error, "caught inside")) end) end,
  function() coroutine.wrap(function() error("in a coroutine") end)() end,
}
local function handler(message) return type(message) .. " at " .. debug.getinfo(2, "S").what end
for _, fail in ipairs(failures) do
  local function start() return descend(5, fail) end
  local failed, value, handled = 0
  for _ = 1, 1500 do
    local ok
    ok, value = pcall(start)
    failed = failed + (ok and 0 or 1)
    handled = select(2, xpcall(start, handler))
  end
  print(failed, value == strict or value, handled)
end
