<catalogue name='Corner bakery'>
  <product kind='bread' sku='rye' grams='750'>
    <price>4.50</price> <!-- flour is dearer from May -->
  </product>
  <product sku='jam'><price>3.20</price></product>
</catalogue>
