$id: /Lending/Fees
title: Fees
description: What members owe.
