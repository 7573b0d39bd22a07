for _, count in ipairs({49, 50, 51, 100, 26000}) do
  local t = loadstring("return {" .. ("1,"):rep(count) .. "...}")(2, 3)
  print(#t, t[count], t[count + 1], t[count + 2])
end
