for _, period in ipairs({1, 7, 100}) do
  local calls = 0
  debug.sethook(function() calls = calls + 1 end, "", period)
  for _ = 1, 1000 do end
  debug.sethook()
  print(period, calls)
end
