local function make()
  local late, placeholder = {}, {__gc = true}
  setmetatable({}, late)
  late.__gc = function() print("added too late") end
  setmetatable({}, placeholder)
  placeholder.__gc = function() print("replaced in time") end
  setmetatable(setmetatable({}, {__gc = function() print("removed") end}), nil)
end
collectgarbage("stop")
make()
collectgarbage()
