local function sample()
  local total = 0
  for i = 1, 2 do
    if i == 1 then
      total = total + 1
    else
      total = total + 2
    end
  end
  while total < 5 do total = total + 1 end
end
debug.sethook(function(_, line) io.write(line, " ") end, "l")
sample()
debug.sethook()
print()
