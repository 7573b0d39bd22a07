local function expect(pattern, succeeded, message)
  if succeeded or not message:find(pattern) then error(message, 0) end
end
expect("field 'missing'", pcall(function() return _G.missing.field end))
expect("bad argument", pcall(string.rep))
expect("traceback", xpcall(function() error("plain") end, debug.traceback))
expect("near", loadstring("x = = 1"))
expect("inside", coroutine.resume(coroutine.create(function() error("inside") end)))
expect("in gsub", pcall(string.gsub, "some text", "t", function() error("in gsub") end))
expect("not found", pcall(require, "absent"))

local lines = {}
local hooked = coroutine.create(function()
  local text = "a"
  return text .. #lines
end)
debug.sethook(hooked, function(_, line) lines[#lines + 1] = {line} end, "l")
assert(coroutine.resume(hooked))
