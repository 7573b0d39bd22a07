setmetatable(_G, {
  __index = function(_, name) error("undefined " .. name, 2) end,
  __newindex = function(t, name, value) rawset(t, name, value * 2) end,
})
print(pcall(function() return missing end))
fresh = 21
print(fresh)
fresh = 5
print(fresh)
