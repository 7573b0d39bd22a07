for count = 40, 47 do
  local lines = {}
  local function onLine(_, line)
    lines[#lines + 1] = line
    if #lines == 4 then debug.sethook() end
  end
  debug.sethook(function() debug.sethook(onLine, "l") end, "", count)
  local total = 0
  for i = 1, 30 do
    total = total + i * 2
    total = total % 7 - 1
  end
  print(count, table.concat(lines, " "))
end
