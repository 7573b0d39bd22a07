-- Records of finished calls can remain in a wide function's unset registers. Whatever count of
-- tail calls they hold, the collector must not take one for an object.
local function spin(n) if n > 0 then return spin(n - 1) end end
local depth, turns
function dive()
  depth = depth - 1
  if depth > 0 then dive() else spin(turns) end
end
collecting = setmetatable({}, {__index = function() collectgarbage() return "collected" end})
local wide = loadstring("dive() local x = collecting.x local " .. ("a,"):rep(190) .. "a return x")
for _, count in ipairs{32761, 32762, 32767} do
  depth, turns = 30, count
  print(coroutine.wrap(wide)())
end
