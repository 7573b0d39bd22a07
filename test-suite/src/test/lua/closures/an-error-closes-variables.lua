local saved
print(pcall(function()
  local value = "kept"
  saved = function() return value end
  error("stop", 0)
end))
print(pcall(function() local a, b = 1, 2 return a + b end))
print(saved())
