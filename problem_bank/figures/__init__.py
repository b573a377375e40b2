"""The pen and the stock shapes with which systems draw themselves."""
