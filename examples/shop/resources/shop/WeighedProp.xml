<object-descriptor><property name="Grams" display-name="Weight in grams"/></object-descriptor>
