from django.urls import URLPattern

app_name = "factorlogs"
urlpatterns: list[URLPattern] = []
