$id: /Catalog
title: Catalog
description: The books and their copies.
tags:
  - {name: Team, value: Collections, color: blue}
