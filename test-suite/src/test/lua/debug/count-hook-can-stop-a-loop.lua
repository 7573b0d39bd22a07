print(pcall(function()
  debug.sethook(function() debug.sethook() error("too long", 0) end, "", 1000)
  while true do end
end))
